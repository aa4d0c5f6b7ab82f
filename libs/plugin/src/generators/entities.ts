import type { GeneratorCallback, Tree } from '@nx/devkit';
import { generateLayer, type LayerOptions } from './lib/generate-layer';

export default function entitiesGenerator(
  tree: Tree,
  options: LayerOptions,
): Promise<GeneratorCallback> {
  return generateLayer(tree, 'entities', options);
}
