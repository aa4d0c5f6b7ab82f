import { basename } from 'node:path';
import { relativePath } from '@nx-schema/config';
import { CODES, compareText, fail, startOf } from '@nx-schema/model';
import { compareNaturally } from './natural-order';

/** V applies a version, U undoes it, and B stands for all versions up to it. */
const VERSIONED = /^([VUB])(\d+(?:[._]\d+)*)(?:__.*)?\.\w+$/;
const REPEATABLE = /^R__/;
const CALLBACK =
  /^(before|after)(Each)?(Migrate|Undo|Clean|Info|Validate|Baseline|Repair|Connect)\w*\.\w+$/;

interface Versioned {
  file: string;
  prefix: string;
  version: string;
}

export function isFlywayMigration(file: string): boolean {
  return /^([VB]\d+([._]\d+)*|R)__/.test(basename(file));
}

export function isFlywayFile(file: string): boolean {
  return [VERSIONED, REPEATABLE, CALLBACK].some((form) =>
    form.test(basename(file)),
  );
}

/** The files that `flyway migrate` runs on an empty database, in its order. */
export function orderFlywayFiles(
  files: string[],
  workspaceRoot: string,
): string[] {
  const versioned = files
    .flatMap(versionedOf)
    .sort(
      (a, b) =>
        compareNaturally(a.version, b.version) || compareText(a.file, b.file),
    );
  const baseline = versioned.findLast(({ prefix }) => prefix === 'B');
  const pending = versioned.filter(
    ({ prefix, version }) =>
      prefix === 'V' &&
      (!baseline || compareNaturally(version, baseline.version) > 0),
  );
  refuseRepeatedVersions(pending, workspaceRoot);

  const named = (form: RegExp): string[] =>
    files
      .filter((file) => form.test(basename(file)))
      .sort((a, b) => compareText(descriptionOf(a), descriptionOf(b)));
  return [
    ...named(/^beforeMigrate(__|\.)/),
    ...(baseline ? [baseline.file] : []),
    ...pending.map(({ file }) => file),
    ...named(REPEATABLE),
    ...named(/^afterMigrate(__|\.)/),
  ];
}

function versionedOf(file: string): Versioned[] {
  const [, prefix, digits] = VERSIONED.exec(basename(file)) ?? [];
  if (!prefix || !digits) return [];
  const version = digits
    .split(/[._]/)
    .map(BigInt)
    .join('.')
    .replace(/(\.0)+$/, '');
  return [{ file, prefix, version }];
}

function descriptionOf(file: string): string {
  return basename(file)
    .replace(/\.\w+$/, '')
    .replaceAll('_', ' ');
}

function refuseRepeatedVersions(
  migrations: Versioned[],
  workspaceRoot: string,
): void {
  migrations.forEach(({ file, version }, index) => {
    const previous = migrations[index - 1];
    if (previous?.version !== version) return;
    fail(
      CODES.migrationsInvalid,
      `Version ${version} is also that of ${relativePath(workspaceRoot, previous.file)}, so their order is unknown. Renumber one of them.`,
      startOf(relativePath(workspaceRoot, file)),
    );
  });
}
