import type { GeneratorCallback, Tree } from '@nx/devkit';
import { generateLayer, type LayerOptions } from './lib/generate-layer';

export default function repositoriesGenerator(
  tree: Tree,
  options: LayerOptions,
): Promise<GeneratorCallback> {
  return generateLayer(tree, 'repositories', options);
}
