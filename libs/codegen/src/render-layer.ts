import type { Layer } from '@nx-schema/config';
import { reportProgress, sealedFiles } from '@nx-schema/model';
import { renderClient } from './client/render-client';
import { renderControllers } from './controllers/render-controllers';
import { renderEntities } from './entities/render-entities';
import type { GeneratedFile } from './generated-file';
import type { LayerContext } from './layer-imports';
import { requireLayer } from './packages';
import type { Plan } from './plan/plan';
import { renderRepositories } from './repositories/render-repositories';

const RENDERERS: Record<
  Layer,
  (plan: Plan, context: LayerContext) => GeneratedFile[]
> = {
  entities: renderEntities,
  repositories: renderRepositories,
  controllers: renderControllers,
  client: renderClient,
};

/** The whole of a project's `src/generated`. Only the layers below it need a path. */
export function renderLayer(
  layer: Layer,
  plan: Plan,
  context: Partial<LayerContext> = {},
): GeneratedFile[] {
  return sealedFiles(renderUnsealed(layer, plan, context));
}

/** The same, while the files may still be changed. */
export function renderUnsealed(
  layer: Layer,
  plan: Plan,
  context: Partial<LayerContext>,
): GeneratedFile[] {
  requireLayer(layer, plan.provider);
  const files = RENDERERS[layer](plan, {
    entities: '',
    repositories: '',
    extended: new Set(),
    ...context,
  });
  reportProgress({});
  return files;
}
