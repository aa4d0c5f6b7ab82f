import { posix } from 'node:path';
import { STAGES, type Config, type OutputStrategy } from '@nx-schema/config';
import type { SqlPlan } from '@nx-schema/sqlgen';
import type { Tree } from '@nx/devkit';
import { keeperIn } from '../../output/hand-edits';
import { isOurs, updateFolder } from '../../output/owned-folder';
import { TreeFolder } from '../../output/tree-folder';
import { extensionFolderOf, GENERATED_FOLDER } from '../../workspace/layout';
import { renderStack, type Rendering } from '../../workspace/render-stack';
import type { Project, Stack } from '../../workspace/schema-projects';
import { stageFiles } from '../../workspace/sql-stage';
import { setLine } from './edit-files';

export async function writeGenerated(
  tree: Tree,
  stack: Stack,
  rendering: Rendering,
): Promise<void> {
  const { project } = stack;
  updateFolder(
    new TreeFolder(posix.join(project.root, GENERATED_FOLDER), tree),
    await renderStack(
      stack,
      rendering,
      new TreeFolder(extensionFolderOf(project), tree),
    ),
    { onEdited: keeperIn(new TreeFolder(project.root, tree)) },
  );
}

export function writeSql(
  tree: Tree,
  { root }: Project,
  config: Config,
  plan: SqlPlan,
): void {
  for (const stage of STAGES) {
    const folder = new TreeFolder(
      posix.join(root, config.sqlOutputs[stage]),
      tree,
    );
    // With nothing to commit, a fresh clone has no folder.
    if (
      plan.stages[stage].objects.length > 0 ||
      folder.list().some((file) => isOurs(folder, file))
    )
      updateFolder(folder, stageFiles(stage, plan, config), {
        onEdited: keeperIn(new TreeFolder(root, tree)),
      });
  }
}

export function applyOutputStrategy(
  tree: Tree,
  { project }: Stack,
  strategy: OutputStrategy,
): void {
  setLine(
    tree,
    posix.join(project.root, '.gitignore'),
    `/${GENERATED_FOLDER}`,
    strategy === 'intermediate',
  );
}
