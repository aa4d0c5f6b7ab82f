import { posix } from 'node:path';
import { extensionFile } from '@nx-schema/codegen';
import { matchesPattern } from '@nx-schema/config';
import { CODES, fail } from '@nx-schema/model';
import { formatFiles, type Tree } from '@nx/devkit';
import { GENERATED_FOLDER } from '../workspace/layout';
import { renderingOf } from '../workspace/render-stack';
import { createFile } from './lib/edit-files';
import { existingDatabase } from '../workspace/existing-database';
import { loadDatabase } from './lib/load-database';
import { schemaProjectsIn } from './lib/new-project';
import { writeGenerated } from './lib/write-generated';

/** Scaffolds the user's own class for each table that matches. */
export default async function extendGenerator(
  tree: Tree,
  { table, project }: { table: string; project?: string },
): Promise<void> {
  const projects = await schemaProjectsIn(tree);
  const database = existingDatabase(projects, project);
  const stacks = projects
    .stacksOn(database)
    .filter((stack) => stack.project.layer === 'entities');
  const { config, model } = await loadDatabase(tree, database);
  if (config.generation.entities.style === 'interface' || stacks.length === 0)
    fail(
      CODES.configInvalid,
      `${database.name} has no classes to extend. Set "entities.style" to "class" or "viewModel", and run the entities generator.`,
    );

  const rendering = await renderingOf(model, config);
  const entities = rendering.plan.schemas
    .flatMap((schema) => schema.entities)
    .filter(
      ({ source, names }) =>
        matchesPattern(table, source) || table === names.row,
    );
  if (entities.length === 0)
    fail(
      CODES.settingUnused,
      `No table or view of ${database.name} matches ${JSON.stringify(table)}.`,
    );
  for (const stack of stacks)
    for (const { path, content } of entities.map(extensionFile))
      createFile(
        tree,
        posix.join(stack.project.root, posix.dirname(GENERATED_FOLDER), path),
        content,
      );
  await formatFiles(tree);
  for (const stack of stacks) await writeGenerated(tree, stack, rendering);
}
