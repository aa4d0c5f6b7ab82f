import { resolve } from 'node:path';
import {
  createCustomPlan,
  createPlan,
  renderCustomLayer,
  renderLayer,
  type GeneratedFile,
  type Helper,
  type Hooks,
  type Plan,
} from '@nx-schema/codegen';
import {
  checkOptions,
  LAYERS,
  loadConfig,
  loadCustomisation,
  readVersions,
  type GenerationFile,
  type Layer,
} from '@nx-schema/config';
import {
  CODES,
  completeModel,
  fail,
  type Model,
  type ModelDraft,
} from '@nx-schema/model';
import type { WarningOptions } from './models';

/** The sections of the config that shape code, such as `naming` and `types`. */
export interface RenderOptions extends WarningOptions, GenerationFile {
  /** The models that `versions` names. */
  snapshots?: Record<string, Model>;
}

export interface LayerOptions extends RenderOptions {
  /** What the layers above import these as. Each defaults to its own name. */
  importPaths?: { entities?: string; repositories?: string };
  /** The entities for which you have written a class, by their files, as in `public/customer`. */
  extended?: string[];
  /** A folder of templates. */
  templates?: string;
  /** They join those in that folder. */
  helpers?: Record<string, Helper>;
  /** The hooks, or the path of their module. */
  hooks?: Hooks | string;
}

/** A project's settings as its targets see them, to pass to `render`. */
export function loadSettings(configFile: string): LayerOptions {
  const config = loadConfig(configFile);
  const { generation, templates, hooks } = config;
  return { ...generation, templates, hooks, snapshots: readVersions(config) };
}

/** The files of an entities project's `src/generated`, with no templates and no hooks. It touches no disk. */
export function renderEntities(
  model: ModelDraft,
  options: RenderOptions = {},
): GeneratedFile[] {
  return renderLayer(
    'entities',
    reported(
      createPlan(completeModel(model), settingsOf(options), options.snapshots),
      options,
    ),
  );
}

/** The files of any layer's `src/generated`. It writes nothing. */
export async function render(
  layer: Layer,
  model: ModelDraft,
  options: LayerOptions = {},
): Promise<GeneratedFile[]> {
  if (!LAYERS.includes(layer))
    fail(
      CODES.layerUnsupported,
      `There is no layer ${JSON.stringify(layer)}. They are ${LAYERS.join(', ')}.`,
    );
  const { templates, hooks, helpers, importPaths, extended } = options;
  const loaded = await loadCustomisation({
    workspaceRoot: process.cwd(),
    templates: templates && resolve(templates),
    hooks: typeof hooks === 'string' ? resolve(hooks) : undefined,
  });
  const customisation = {
    snapshots: options.snapshots,
    templates: loaded.templates,
    helpers: { ...loaded.helpers, ...helpers },
    hooks: typeof hooks === 'object' ? hooks : loaded.hooks,
  };
  const plan = await createCustomPlan(
    completeModel(model),
    settingsOf(options),
    customisation,
  );
  const context = {
    entities: 'entities',
    repositories: 'repositories',
    ...importPaths,
    extended: new Set(extended),
  };
  return renderCustomLayer(
    layer,
    reported(plan, options),
    context,
    customisation,
  );
}

const OWN_OPTIONS = [
  'onWarning',
  'importPaths',
  'extended',
  'templates',
  'helpers',
  'hooks',
  'snapshots',
];

function settingsOf(options: RenderOptions): GenerationFile {
  const settings = Object.fromEntries(
    Object.entries(options).filter(([key]) => !OWN_OPTIONS.includes(key)),
  );
  checkOptions(settings);
  return settings;
}

function reported(plan: Plan, { onWarning }: WarningOptions): Plan {
  for (const warning of plan.warnings) onWarning?.(warning);
  return plan;
}
