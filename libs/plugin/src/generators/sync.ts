import { generatesSql } from '@nx-schema/sqlgen';
import type { Tree } from '@nx/devkit';
import { showingProgress } from '../output/show-progress';
import { TreeFolder } from '../output/tree-folder';
import { updateCommittedSql } from '../workspace/committed-sql';
import { renderingOf } from '../workspace/render-stack';
import { configOf } from '../workspace/current-model';
import { loadDatabase } from './lib/load-database';
import { schemaProjectsIn } from './lib/new-project';
import { applyOutputStrategy, writeGenerated } from './lib/write-generated';

/** Brings committed generated code up to date; `nx sync:check` fails if it had to. */
export default async function syncGenerator(
  tree: Tree,
): Promise<{ outOfSyncMessage: string }> {
  await showingProgress(() => update(tree));
  return { outOfSyncMessage: 'Generated code does not match its database.' };
}

async function update(tree: Tree): Promise<void> {
  const projects = await schemaProjectsIn(tree);
  for (const database of projects.databases) {
    const config = configOf(tree.root, database);
    const { outputStrategy, provider } = config;
    const ownStacks = projects.stacksOn(database);
    for (const stack of ownStacks)
      applyOutputStrategy(tree, stack, outputStrategy);
    if (
      outputStrategy !== 'source' ||
      (ownStacks.length === 0 && !generatesSql(provider))
    )
      continue;

    const { model } = await loadDatabase(tree, database);
    updateCommittedSql(
      { project: database, config, model },
      (path) => new TreeFolder(path, tree),
    );
    if (ownStacks.length === 0) continue;
    const rendering = await renderingOf(model, config);
    for (const stack of ownStacks) await writeGenerated(tree, stack, rendering);
  }
}
