import { resolve } from 'node:path';
import { findPath, type ProjectItem, type SqlProject } from '@nx-schema/config';
import { CODES, compareText, warning, type Diagnostic } from '@nx-schema/model';
import { globSync } from 'tinyglobby';

/** Keeps one spelling of each file, as a project may name it in any case. */
type Files = Map<string, string>;

/** The files that a project builds into its model, and its deploy scripts, which it does not. */
export function filesOf(
  project: SqlProject,
  diagnostics: Diagnostic[],
): { build: string[]; deploy: string[] } {
  const build: Files = new Map();
  const deploy: Files = new Map();
  const add = (files: Files, paths: string[]): void => {
    for (const path of paths) files.set(path.toLowerCase(), path);
  };
  if (project.hasDefaultItems)
    add(build, matches(project.folder, '**/*.sql', ['bin/**', 'obj/**']));

  const explicit = new Set<string>();
  const aside = new Set<string>();
  for (const item of project.items) {
    const paths = pathsOf(item, project.folder);
    const keys = paths.map((path) => path.toLowerCase());
    if (item.role === 'build' && item.removes)
      for (const key of keys) build.delete(key);
    else if (item.role === 'build') {
      if (paths.length === 0 && !item.pattern.includes('*')) {
        const message = `The project lists ${JSON.stringify(item.pattern)}, which does not exist, so its objects are missing. Restore the file, or remove the item.`;
        diagnostics.push(
          warning(CODES.referenceMissing, message, item.position),
        );
      }
      add(
        build,
        paths.filter((path) => /\.sql$/i.test(path)),
      );
      for (const key of keys) explicit.add(key);
    } else if (!item.removes) {
      if (item.role === 'deploy') add(deploy, paths);
      for (const key of keys) aside.add(key);
    }
  }
  const kept = [...build].filter(
    ([key]) => explicit.has(key) || !aside.has(key),
  );
  return {
    build: kept.map(([, path]) => path).sort(compareText),
    deploy: [...deploy.values()],
  };
}

function pathsOf({ pattern, excludes }: ProjectItem, folder: string): string[] {
  const found = (text: string): string[] =>
    /[*?]/.test(text)
      ? matches(folder, text)
      : [findPath(folder, text) ?? []].flat();
  const excluded = new Set(
    excludes.flatMap(found).map((path) => path.toLowerCase()),
  );
  return found(pattern).filter((path) => !excluded.has(path.toLowerCase()));
}

/** MSBuild knows only `*`, `?` and `**`; anything else that a glob would read is literal. */
function matches(
  folder: string,
  pattern: string,
  ignore: string[] = [],
): string[] {
  const segments = pattern.split('/');
  const firstWild = segments.findIndex((segment) => /[*?]/.test(segment));
  const base = findPath(folder, segments.slice(0, firstWild).join('/') || '.');
  if (!base) return [];
  const glob = segments
    .slice(firstWild)
    .join('/')
    .replace(/[()[\]{}!+@|]/g, '\\$&');
  const options = {
    cwd: base,
    ignore: [...ignore, '**/node_modules/**'],
    caseSensitiveMatch: false,
    expandDirectories: false,
  };
  return globSync(glob, options).map((file) => resolve(base, file));
}
