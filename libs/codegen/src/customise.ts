import { posix } from 'node:path';
import type { GenerationFile, Layer, TemplateFile } from '@nx-schema/config';
import { sealedFiles, type Model } from '@nx-schema/model';
import type { GeneratedFile } from './generated-file';
import { edited, transformed, type LoadedHooks } from './hooks';
import type { LayerContext } from './layer-imports';
import { createPlan } from './plan/create-plan';
import type { Plan } from './plan/plan';
import { renderUnsealed } from './render-layer';
import type { Helper } from './templates/helpers';
import { isTypeScript, layerTemplates } from './templates/layer-templates';

/** A team's own code, loaded already. */
export interface Customisation {
  templates?: TemplateFile[];
  helpers?: Record<string, Helper>;
  hooks?: LoadedHooks;
  /** The models that `versions` names. */
  snapshots?: Record<string, Model>;
}

export async function createCustomPlan(
  model: Model,
  settings: GenerationFile,
  { hooks = {}, snapshots = {} }: Customisation,
): Promise<Plan> {
  const versions: Record<string, Model> = {};
  for (const [name, snapshot] of Object.entries(snapshots))
    versions[name] = await transformed(snapshot, hooks);
  return createPlan(await transformed(model, hooks), settings, versions);
}

/** Like `renderLayer`, through the team's templates and hooks. */
export async function renderCustomLayer(
  layer: Layer,
  plan: Plan,
  context: Partial<LayerContext>,
  { templates = [], helpers = {}, hooks = {} }: Customisation,
): Promise<GeneratedFile[]> {
  const own = await layerTemplates(
    layer,
    plan,
    context.entities ?? '',
    templates,
    helpers,
  );
  const files = renderUnsealed(layer, plan, {
    ...context,
    template: own?.template,
  });
  return sealedFiles(
    await edited(layer, own ? withOwn(files, own.render()) : files, hooks),
  );
}

/** Each schema's index exports the modules that the user's templates gave, but not their tests. */
function withOwn(
  files: GeneratedFile[],
  own: GeneratedFile[],
): GeneratedFile[] {
  const exports = new Map<string, string>();
  for (const { path, content } of own) {
    if (
      !isTypeScript(path) ||
      /\.(spec|test|d)\.tsx?$/.test(path) ||
      !/^export /m.test(content)
    )
      continue;
    const index = `${posix.dirname(path)}/index.ts`;
    exports.set(
      index,
      `${exports.get(index) ?? ''}export * from './${posix.basename(path).replace(/tsx?$/, 'js')}';\n`,
    );
  }
  return [
    ...files.map(({ path, content }) => ({
      path,
      content: content + (exports.get(path) ?? ''),
    })),
    ...own,
  ];
}
