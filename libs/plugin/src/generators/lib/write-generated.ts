import { posix } from 'node:path';
import type { OutputStrategy } from '@nx-schema/config';
import type { Tree } from '@nx/devkit';
import { keeperIn } from '../../output/hand-edits';
import { updateFolder } from '../../output/owned-folder';
import { TreeFolder } from '../../output/tree-folder';
import { extensionFolderOf, GENERATED_FOLDER } from '../../workspace/layout';
import { renderStack, type Rendering } from '../../workspace/render-stack';
import type { Stack } from '../../workspace/schema-projects';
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
