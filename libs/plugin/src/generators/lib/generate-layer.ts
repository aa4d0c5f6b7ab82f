import { LAYERS, type Layer } from '@nx-schema/config';
import { formatFiles, type GeneratorCallback, type Tree } from '@nx/devkit';
import { printDiagnostics } from '../../output/report';
import { showingProgress } from '../../output/show-progress';
import { renderingOf } from '../../workspace/render-stack';
import type {
  Project,
  SchemaProjects,
  Stack,
} from '../../workspace/schema-projects';
import { addPackages, installTask } from './add-packages';
import { findDatabase } from '../../workspace/existing-database';
import { loadDatabase } from './load-database';
import { schemaProjectsIn } from './new-project';
import { registerPlugin } from './register-plugin';
import { scaffoldDatabase } from './scaffold-database';
import { scaffoldLayer, type Placement } from './scaffold-layer';
import { applyOutputStrategy, writeGenerated } from './write-generated';

export interface LayerOptions extends Placement {
  project?: string;
  skipFormat?: boolean;
  skipInstall?: boolean;
}

/** Scaffolds a layer and whatever is missing below it, and generates their code. */
export async function generateLayer(
  tree: Tree,
  layer: Layer,
  options: LayerOptions,
): Promise<GeneratorCallback> {
  registerPlugin(tree);
  const projects = await schemaProjectsIn(tree);
  const database =
    findDatabase(projects, options.project) ??
    scaffoldDatabase(tree, projects, { name: options.project ?? 'db' });
  const stacks = ensureStacks(tree, projects, database, layer, options);
  const { config, model, warnings } = await loadDatabase(tree, database);
  const rendering = await showingProgress(() => renderingOf(model, config));
  const { plan } = rendering;
  printDiagnostics([
    ...warnings,
    ...plan.warnings,
    ...(stacks.some(({ project }) => project.layer === 'controllers')
      ? plan.apiWarnings
      : []),
  ]);

  for (const stack of stacks) {
    addPackages(tree, stack.project, config);
    applyOutputStrategy(tree, stack, config.outputStrategy);
  }
  // Generated code comes after, as it must equal what the executor writes.
  if (!options.skipFormat) await formatFiles(tree);
  await showingProgress(async () => {
    for (const stack of stacks) await writeGenerated(tree, stack, rendering);
  });

  return installTask(tree, options.skipInstall);
}

/** The stack of each layer up to `top`, the lowest first. */
function ensureStacks(
  tree: Tree,
  projects: SchemaProjects,
  database: Project,
  top: Layer,
  placement: Placement,
): Stack[] {
  const existing = projects.stacksOn(database);
  const stacks: Stack[] = [];
  for (const layer of LAYERS.slice(0, LAYERS.indexOf(top) + 1)) {
    const wanted = layer === top ? placement : {};
    const last = stacks.at(-1);
    const below = last ? [last.project, ...last.below] : [];
    const found = existing.find(
      ({ project }) =>
        project.layer === layer &&
        project.name === (wanted.name ?? project.name),
    );
    stacks.push(
      found ??
        scaffoldLayer(tree, projects, layer, { database, below }, wanted),
    );
  }
  return stacks;
}
