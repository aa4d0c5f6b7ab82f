import { posix } from 'node:path';
import { builtInTemplates } from '@nx-schema/codegen';
import { relativePath } from '@nx-schema/config';
import { CODES, fail } from '@nx-schema/model';
import { logger, type Tree } from '@nx/devkit';
import { createFile, setLine } from './lib/edit-files';
import { existingDatabase } from '../workspace/existing-database';
import { configOf } from '../workspace/current-model';
import { schemaProjectsIn, usesPrettier } from './lib/new-project';

/** Copies the built-in templates. One that is there already is the user's, and stays. */
export default async function templatesGenerator(
  tree: Tree,
  { project, only = [] }: { project?: string; only?: string[] },
): Promise<void> {
  const config = configOf(
    tree.root,
    existingDatabase(await schemaProjectsIn(tree), project),
  );
  const folder = relativePath(tree.root, config.templates);
  const all = builtInTemplates();
  const chosen = only.flatMap((wanted) => {
    const found = all.filter(({ name }) =>
      `/${name.replace(/\.hbs$/, '')}/`.includes(
        `/${wanted.replace(/\.hbs$/, '')}/`,
      ),
    );
    if (found.length === 0)
      fail(
        CODES.templateInvalid,
        `No template is called ${JSON.stringify(wanted)}. They are ${all.map(({ name }) => name).join(', ')}.`,
      );
    return found;
  });
  for (const { name, text } of only.length > 0 ? chosen : all)
    createFile(tree, posix.join(folder, name), text);
  // Prettier would take them for HTML, and join their lines.
  if (usesPrettier(tree))
    setLine(tree, '.prettierignore', `/${folder}/**/*.hbs`);
  logger.info(
    `The templates are in ${folder}. Delete those that you leave as they are, so that they keep up with the plugin.`,
  );
}
