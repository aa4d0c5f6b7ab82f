import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { relativePath } from '@nx-schema/config';
import { fingerprint, isGeneratedText } from '@nx-schema/model';
import { globSync } from 'tinyglobby';
import type { Saw, SqlSource } from '../provider';

export function fingerprintFiles(
  { chains, projectRoot }: SqlSource,
  saw?: Saw,
): string {
  const listed = chains.flatMap(({ files }) => files);
  // A script may include any SQL file of its project.
  const includable = globSync('**/*.sql', {
    cwd: projectRoot,
    ignore: ['**/node_modules/**'],
    caseSensitiveMatch: false,
    dot: true,
  });
  const files = new Set([
    ...listed,
    ...includable.sort().map((file) => join(projectRoot, file)),
  ]);
  return fingerprint([
    String(listed.length),
    ...[...files].flatMap((file, index) => {
      const content = contentOf(file);
      // What we write comes and goes with the build.
      if (
        index >= listed.length &&
        isGeneratedText(content.toString('utf8', 0, 64))
      )
        return [];
      saw?.(file, content);
      return [relativePath(projectRoot, file), content];
    }),
  ]);
}

/** It is the import that reports a file that cannot be read. */
function contentOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    return Buffer.from('unreadable');
  }
}
