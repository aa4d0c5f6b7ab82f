import { isUtf8 } from 'node:buffer';
import { isGeneratedText } from '@nx-schema/model';
import { globSync } from 'tinyglobby';
import { linesOf, tryGit } from '../git/git';
import { diskReader } from './schema-projects';

/** Every file that git does not ignore, from the workspace root. */
export function workspaceFiles(workspaceRoot: string): string[] {
  const known = linesOf(
    tryGit(workspaceRoot, [
      'ls-files',
      '--cached',
      '--others',
      '--exclude-standard',
      '-z',
    ]),
    '\0',
  );
  const files =
    known.length > 0
      ? known
      : globSync('**', {
          cwd: workspaceRoot,
          ignore: ['**/node_modules', '**/dist', '**/out-tsc', 'tmp'],
          followSymbolicLinks: false,
        });
  return [...new Set(files)]
    .filter((file) => !/(^|\/)node_modules\//.test(file))
    .sort();
}

/** The TypeScript that people wrote, each file with its mark of byte order if it has one. */
export function readUserCode(workspaceRoot: string): {
  files: Map<string, string>;
  undecoded: string[];
} {
  const read = diskReader(workspaceRoot);
  const code = { files: new Map<string, string>(), undecoded: [] as string[] };
  for (const file of workspaceFiles(workspaceRoot).filter((path) =>
    /\.([cm]?ts|tsx)$/.test(path),
  )) {
    const bytes = read(file);
    if (!bytes || isGeneratedText(bytes.toString('utf8', 0, 64))) continue;
    if (isUtf8(bytes) && !bytes.includes(0))
      code.files.set(file, bytes.toString());
    else code.undecoded.push(file);
  }
  return code;
}
