import { resolve } from 'node:path';
import { readRuleSets } from '@nx-schema/config';
import { CODES, fail } from '@nx-schema/model';
import { logger, type Tree } from '@nx/devkit';
import {
  applyMigration,
  migrationLines,
  planMigration,
  regenerated,
} from '../migration/plan-migration';
import { showingProgress } from '../output/show-progress';
import { TreeFolder } from '../output/tree-folder';
import { schemaProjectsIn } from './lib/new-project';

/** Regenerates the code that the rules are about, and rewrites its uses. It formats nothing. */
export default async function migrateGenerator(
  tree: Tree,
  { rules, since }: { rules: string; since?: string },
): Promise<void> {
  const all = readRuleSets(resolve(tree.root, rules), tree.root);
  const start =
    since === undefined
      ? 0
      : Math.max(
          all.findIndex(({ from }) => from === since),
          all.findIndex(({ to }) => to === since) + 1 || -1,
        );
  if (start < 0)
    fail(
      CODES.migrationInvalid,
      `No rules go from or to ${JSON.stringify(since)}. Correct --since.`,
    );
  const ruleSets = all.slice(start);
  const plan = await showingProgress(async () =>
    planMigration(
      tree.root,
      ruleSets,
      await regenerated(tree.root, await schemaProjectsIn(tree), ruleSets),
    ),
  );
  applyMigration(plan, (path) => new TreeFolder(path, tree));
  logger.log(
    migrationLines(
      plan,
      [process.env.NX_DRY_RUN, process.env.NX_VERBOSE_LOGGING].includes('true'),
    ).join('\n'),
  );
}
