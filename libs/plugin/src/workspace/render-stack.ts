import {
  createCustomPlan,
  renderCustomLayer,
  type Customisation,
  type GeneratedFile,
  type Plan,
} from '@nx-schema/codegen';
import {
  loadCustomisation,
  readVersions,
  type Config,
} from '@nx-schema/config';
import { CODES, startOf, warning, type Model } from '@nx-schema/model';
import type { Folder } from '../output/owned-folder';
import { printDiagnostics } from '../output/report';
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
  const customisation = {
    ...(await loadCustomisation(config)),
    snapshots: readVersions(config),
  };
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
  const files = new Set(
    plan.schemas.flatMap(({ entities }) => entities.map(({ file }) => file)),
  );
  const orphans = [...context.extended].filter(
    (file) =>
      !files.has(file) &&
      /extends \S+Base\b/.test(extensions.read(`${file}.ts`)),
  );
  printDiagnostics(
    orphans.map((file) =>
      warning(
        CODES.settingUnused,
        'No entity has this file name any more, so its class is not used. Rename it as its generated file, or remove it.',
        startOf(`${extensions.path}/${file}.ts`),
      ),
    ),
  );
  return renderCustomLayer(project.layer, plan, context, customisation);
}
