import {
  createCustomPlan,
  renderCustomLayer,
  type Customisation,
  type GeneratedFile,
  type Plan,
} from '@nx-schema/codegen';
import { loadCustomisation, type Config } from '@nx-schema/config';
import type { Model } from '@nx-schema/model';
import type { Folder } from '../output/owned-folder';
import type { Stack } from './schema-projects';

/** A database's plan, and the team's own code that goes with it. */
export interface Rendering {
  plan: Plan;
  customisation: Customisation;
}

export async function renderingOf(
  model: Model,
  config: Config,
): Promise<Rendering> {
  const customisation = await loadCustomisation(config);
  return {
    plan: await createCustomPlan(model, config.generation, customisation),
    customisation,
  };
}

export function renderStack(
  { project, below }: Stack,
  { plan, customisation }: Rendering,
  extensions: Folder,
): Promise<GeneratedFile[]> {
  const context = {
    ...Object.fromEntries(
      below.map(({ layer, importPath }) => [layer, importPath]),
    ),
    extended: new Set(
      extensions
        .list()
        .flatMap((file) => /^(.*)\.ts$/.exec(file.normalize())?.[1] ?? []),
    ),
  };
  return renderCustomLayer(project.layer, plan, context, customisation);
}
