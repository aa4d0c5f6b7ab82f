import { basename, dirname, join, sep } from 'node:path';
import { compareText, groupBy } from '@nx-schema/model';
import type { Chain } from '../provider';
import { isFlywayFile, isFlywayMigration, orderFlywayFiles } from './flyway';
import { compareNaturally } from './natural-order';

const NUMBERED = /^\d+([-_. ]|$)/;

/** Prisma and Diesel keep each migration in a folder, under a fixed name. */
const FOLDER_SCRIPT = /^(migration|up)\.sql$/i;

/** Finds the migration histories among the files, by each tool's own naming. */
export function arrangeFiles(files: string[], workspaceRoot: string): Chain[] {
  const usesFlyway = files.some(isFlywayMigration);
  const all = new Set(files.map((file) => file.toLowerCase()));
  const flywayFiles = new Set(usesFlyway ? files.filter(isFlywayFile) : []);
  const others = files.filter(
    (file) => !flywayFiles.has(file) && !isDownScript(file, all),
  );

  const placed: { place: string; chain: Chain }[] = [];
  for (const [folder, members] of groupBy(others, historyFolderOf)) {
    if (folder === undefined) {
      for (const file of members)
        placed.push({
          place: file,
          chain: { files: [file], migrations: false },
        });
    } else {
      const ordered = inVersionOrder(members);
      placed.push({
        place: folder + sep,
        chain: { files: ordered, migrations: true },
      });
    }
  }
  if (usesFlyway) {
    const ordered = orderFlywayFiles([...flywayFiles], workspaceRoot);
    placed.push({
      place: dirname(ordered[0] ?? '') + sep,
      chain: { files: ordered, migrations: true },
    });
  }
  return placed
    .sort((a, b) =>
      compareNaturally(
        a.place.replaceAll(sep, '/'),
        b.place.replaceAll(sep, '/'),
      ),
    )
    .map(({ chain }) => chain);
}

export function isCodeMigration(file: string): boolean {
  return /^(\d+[-_]|[VR][\d._]*__).*\.(go|java|kt|js|ts|py|rb)$/.test(
    basename(file),
  );
}

function historyFolderOf(file: string): string | undefined {
  const migration = migrationPathOf(file);
  return NUMBERED.test(basename(migration)) ? dirname(migration) : undefined;
}

function migrationPathOf(file: string): string {
  return FOLDER_SCRIPT.test(basename(file)) ? dirname(file) : file;
}

function inVersionOrder(files: string[]): string[] {
  // Prisma compares its folders' names as text, whatever their digits' length.
  const isPrisma = files.every((file) => basename(file) === 'migration.sql');
  const compare = isPrisma ? compareText : compareNaturally;
  return files
    .map((file) => ({ file, key: isPrisma ? dirname(file) : versionKey(file) }))
    .sort((a, b) => compare(a.key, b.key))
    .map(({ file }) => file);
}

/** The version, then the rest: `1_b` comes before `1.1_a`. */
function versionKey(file: string): string {
  return (
    basename(migrationPathOf(file))
      // Diesel has written its dates both with dashes and without.
      .replace(/^(\d{4})-(\d\d)-(\d\d)-(\d{6})/, '$1$2$3$4')
      .replace(/^\d+(\.\d+)*/, '$& ')
  );
}

function isDownScript(file: string, lowerCasedFiles: Set<string>): boolean {
  const name = basename(file).toLowerCase();
  const hasSibling = (sibling: string): boolean =>
    lowerCasedFiles.has(join(dirname(file), sibling).toLowerCase());
  if (name.endsWith('.down.sql')) return true;
  // `007_scale_down.sql` is an ordinary migration unless it has an up twin.
  return (
    /(^|[-_])down\.sql$/.test(name) &&
    (hasSibling(name.replace(/down\.sql$/, 'up.sql')) ||
      (name === 'down.sql' && hasSibling('migration.sql')))
  );
}
