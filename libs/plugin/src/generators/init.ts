import { formatFiles, type Tree } from '@nx/devkit';
import { registerPlugin } from './lib/register-plugin';

export default async function initGenerator(
  tree: Tree,
  options: { skipFormat?: boolean },
): Promise<void> {
  registerPlugin(tree);
  if (!options.skipFormat) await formatFiles(tree);
}
