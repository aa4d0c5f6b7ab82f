export {
  createCustomPlan,
  renderCustomLayer,
  type Customisation,
} from './customise';
export { extensionFile } from './entities/class-style';
export { summariesOf } from './entities/summaries';
export type { GeneratedFile } from './generated-file';
export type { Hooks } from './hooks';
export type { ImportPaths } from './layer-imports';
export { deriveRules, type DerivedRule } from './migration/derive-rules';
export { importedLayers, packagesFor, type Packages } from './packages';
export { createPlan } from './plan/create-plan';
export type { Plan } from './plan/plan';
export { renderLayer } from './render-layer';
export { starterFilesFor } from './starter-files';
export type { Helper } from './templates/helpers';
export { builtInTemplates } from './templates/layer-templates';
