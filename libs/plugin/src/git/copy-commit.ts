import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isInside } from '@nx-schema/config';
import { git, linesOf } from './git';

const SCHEMA_FILE =
  /\.(sql|ddl|pgsql|psql|sqlproj|csproj|props|targets|[db]acpac|refactorlog)$|^[^/]*\.json$/i;
const LINK = '120000';

/** Writes what a commit holds of the schema to a folder. The work tree and the index are not touched. */
export function copyCommit(
  workspaceRoot: string,
  commit: string,
  folders: string[],
  destination: string,
): void {
  const entries = linesOf(
    git(workspaceRoot, ['ls-tree', '-r', '-z', commit]),
    '\0',
  )
    .map((line) => /^(\d+) blob (\w+)\t(.*)$/s.exec(line)?.slice(1) ?? [])
    .filter(
      ([mode, , path = '']) =>
        mode &&
        (mode === LINK ||
          SCHEMA_FILE.test(path) ||
          folders.some((folder) => `${path}/`.startsWith(`${folder}/`))),
    )
    .filter(([, , path = '']) =>
      isInside(destination, join(destination, path)),
    );
  const blobs = git(
    workspaceRoot,
    ['cat-file', '--batch'],
    entries.map(([, hash = '']) => `${hash}\n`).join(''),
  );
  const links: [target: string, path: string][] = [];
  let offset = 0;
  for (const [mode, , file = ''] of entries) {
    const start = blobs.indexOf('\n', offset) + 1;
    const end =
      start + Number(blobs.toString('latin1', offset, start).split(' ')[2]);
    const path = join(destination, file);
    mkdirSync(dirname(path), { recursive: true });
    if (mode === LINK) links.push([blobs.toString('utf8', start, end), path]);
    else writeFileSync(path, blobs.subarray(start, end));
    offset = end + 1;
  }
  // They come last, so that nothing is written through one.
  for (const [target, path] of links) {
    try {
      if (isInside(destination, resolve(dirname(path), target)))
        symlinkSync(target, path);
    } catch {
      // Windows may not allow it. If the schema needs it, the import says what is missing.
    }
  }
}
