export type { Problem, Rule, RuleContext } from '@nx-schema/analysis';
export type { GeneratedFile, Helper, Hooks } from '@nx-schema/codegen';
export type {
  ConnectionFactory,
  CustomType,
  Entities,
  Layer,
  Naming,
  Selection,
  Types,
} from '@nx-schema/config';
export {
  formatDiagnostic,
  SchemaError,
  serializeModel,
} from '@nx-schema/model';
export type {
  Column,
  DataType,
  Diagnostic,
  ForeignKey,
  Index,
  Model,
  ModelDraft,
  Routine,
  Table,
  View,
} from '@nx-schema/model';
export * from './models';
export * from './render';
