import { posix } from 'node:path';
import type { Plan } from '@nx-schema/codegen';
import type { OutputStrategy } from '@nx-schema/config';
import type { Tree } from '@nx/devkit';
import { updateFolder } from '../../output/owned-folder';
import { TreeFolder } from '../../output/tree-folder';
import { GENERATED_FOLDER } from '../../workspace/layout';
import { renderStack } from '../../workspace/render-stack';
import type { Stack } from '../../workspace/schema-projects';
import { setLine } from './edit-files';

export function writeGenerated(tree: Tree, stack: Stack, plan: Plan): void {
  updateFolder(
    new TreeFolder(posix.join(stack.project.root, GENERATED_FOLDER), tree),
    renderStack(stack, plan),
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
