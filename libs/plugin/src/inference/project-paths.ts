import { resolve } from 'node:path';
import {
  findPath,
  readSqlProject,
  type SourcePattern,
} from '@nx-schema/config';

/** Where a SQL project or a package, and all that it refers to, keeps its files. */
export function projectPatterns(
  path: string,
  workspaceRoot: string,
  seen = new Set<string>(),
): SourcePattern[] {
  if (seen.has(path)) return [];
  seen.add(path);
  if (/\.[db]acpac$/i.test(path)) return [{ kind: 'file', path }];

  const { folder, items, references, texts } = readSqlProject(
    path,
    workspaceRoot,
  );
  const linked = items
    .filter(
      ({ role, removes, pattern }) =>
        role === 'build' && !removes && pattern.startsWith('../'),
    )
    .map(({ pattern }): SourcePattern => {
      const base = pattern.replace(/[^/]*[*?].*/, '');
      return {
        kind: base === pattern ? 'file' : 'folder',
        path: findPath(folder, base) ?? resolve(folder, base),
      };
    });
  return [
    { kind: 'folder', path: folder },
    ...[...texts.keys()].map((file): SourcePattern => ({
      kind: 'file',
      path: file,
    })),
    ...linked,
    ...references.flatMap((reference) =>
      reference.path
        ? projectPatterns(reference.path, workspaceRoot, seen)
        : [],
    ),
  ];
}
