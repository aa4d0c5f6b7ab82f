import { posix } from 'node:path';
import type { GeneratedFile } from '@nx-schema/codegen';
import type { RuleSet } from '@nx-schema/config';
import type { Migration } from '@nx-schema/migrate';
import { CODES, formatDiagnostic, startOf, warning } from '@nx-schema/model';
import { DiskFolder } from '../output/disk-folder';
import { keeperIn } from '../output/hand-edits';
import { updateFolder, type Folder } from '../output/owned-folder';
import { counted } from '../output/report';
import {
  updateCommittedSql,
  type ReadDatabase,
} from '../workspace/committed-sql';
import { configOf, currentModel } from '../workspace/current-model';
import { extensionFolderOf, GENERATED_FOLDER } from '../workspace/layout';
import {
  renderingOf,
  renderStack,
  type Rendering,
} from '../workspace/render-stack';
import type { SchemaProjects, Stack } from '../workspace/schema-projects';
import { readUserCode } from '../workspace/user-code';
import {
  extended,
  followedFrom,
  LEDGER_FILE,
  ledgerText,
  readLedger,
} from './ledger';

export type GeneratedCode = Map<Stack, GeneratedFile[]>;

export interface Regenerated {
  generated: GeneratedCode;
  /** Those that the code is of. */
  databases: ReadDatabase[];
}

export interface MigrationPlan extends Regenerated {
  migration: Migration;
  /** The user's files and the ledger, by path. */
  writes: Map<string, string>;
}

export async function renderAll(
  workspaceRoot: string,
  stacks: Stack[],
  rendering: Rendering,
): Promise<GeneratedCode> {
  const generated: GeneratedCode = new Map();
  for (const stack of stacks)
    generated.set(
      stack,
      await renderStack(
        stack,
        rendering,
        new DiskFolder(extensionFolderOf(stack.project), workspaceRoot),
      ),
    );
  return generated;
}

/** The code, as it should be now, of each database that the rules are about. */
export async function regenerated(
  workspaceRoot: string,
  projects: SchemaProjects,
  ruleSets: RuleSet[],
): Promise<Regenerated> {
  const followed = followedFrom(readLedger(workspaceRoot), ruleSets);
  const modules = new Set(
    [...ruleSets, { rules: followed?.rules ?? [] }].flatMap(
      ({ library, rules }: RuleSet) =>
        rules.map(({ module }) => module ?? library),
    ),
  );
  const generated: GeneratedCode = new Map();
  const databases: ReadDatabase[] = [];
  for (const database of projects.databases) {
    const stacks = projects.stacksOn(database);
    if (!stacks.some(({ project }) => modules.has(project.importPath)))
      continue;
    const config = configOf(workspaceRoot, database);
    const { model } = await currentModel(config);
    databases.push({ project: database, config, model });
    const rendering = await renderingOf(model, config);
    for (const entry of await renderAll(workspaceRoot, stacks, rendering))
      generated.set(...entry);
  }
  return { generated, databases };
}

/** It writes nothing. */
export async function planMigration(
  workspaceRoot: string,
  ruleSets: RuleSet[],
  { generated, databases }: Regenerated,
): Promise<MigrationPlan> {
  const { migrate } = await import('@nx-schema/migrate');
  const { files, undecoded } = readUserCode(workspaceRoot);
  const ledger = readLedger(workspaceRoot);
  const markOf = (text = ''): string =>
    text.startsWith('\uFEFF') ? '\uFEFF' : '';
  const migration = migrate({
    workspaceRoot,
    ruleSets,
    ledger: new Set(ledger.applied),
    followed: followedFrom(ledger, ruleSets),
    files: new Map(
      [...files].map(([path, text]) => [path, text.slice(markOf(text).length)]),
    ),
    generated: new Map(
      [...generated].flatMap(([{ project }, own]) =>
        own
          .filter(({ path }) => /\.tsx?$/.test(path))
          .map(
            ({ path, content }) =>
              [
                posix.join(project.root, GENERATED_FOLDER, path),
                content,
              ] as const,
          ),
      ),
    ),
    entries: Object.fromEntries(
      [...generated.keys()].map(({ project }) => [
        project.importPath,
        posix.join(project.root, 'src/index.ts'),
      ]),
    ),
  });
  for (const file of undecoded)
    migration.warnings.push(
      warning(
        CODES.leftByHand,
        'This file is not UTF-8, so it is not looked at. Save it as that, and run this again.',
        startOf(file),
      ),
    );
  const writes = new Map(
    [...migration.files].map(([path, text]) => [
      path,
      markOf(files.get(path)) + text,
    ]),
  );
  const text = ledgerText(
    extended(ledger, ruleSets, migration.applied, migration.renames),
  );
  if (
    text !== ledgerText(ledger) &&
    (writes.size > 0 || migration.needsLedger || ledger.applied.length > 0)
  )
    writes.set(LEDGER_FILE, text);
  return { migration, generated, databases, writes };
}

/** @param folderAt On the disk, or in a generator's tree. */
export function applyMigration(
  { generated, databases, writes }: MigrationPlan,
  folderAt: (path: string) => Folder,
): void {
  for (const database of databases) updateCommittedSql(database, folderAt);
  for (const [{ project }, files] of generated)
    updateFolder(folderAt(posix.join(project.root, GENERATED_FOLDER)), files, {
      onEdited: keeperIn(folderAt(project.root)),
    });
  for (const [path, text] of writes) folderAt('.').write(path, text);
}

export function migrationLines(
  { migration: { rewritten, left, files, warnings } }: MigrationPlan,
  isDetailed: boolean,
): string[] {
  return [
    ...(isDetailed
      ? rewritten.map(
          ({ position: { file, line, column }, message }) =>
            `${file}:${line}:${column}: ${message}`,
        )
      : []),
    ...[
      ...warnings,
      ...left.map(({ position, message }) =>
        warning(CODES.leftByHand, message, position),
      ),
    ].map(formatDiagnostic),
    `${counted(rewritten.length, 'use')} to rewrite in ${counted(files.size, 'file')}, and ${left.length} left for you.`,
  ].map((line) => line.replace(/\p{Cc}/gu, ' '));
}
