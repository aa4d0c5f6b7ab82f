export { Context } from './context.js';
export * from './errors.js';
export { flatten } from './flat.js';
export type { FlatParts, RoutineMap, TableMap } from './map.js';
export type * from './query.js';
export type * from './repository.js';
export { callRoutine, type Outcome, type UnknownResults } from './routine.js';
export type {
  Change,
  EntityOf,
  Include,
  Loaded,
  NoRelations,
  Saved,
} from './shape.js';
export * from './sql-read-repository.js';
export * from './sql-repository.js';
export * from './unit-of-work.js';
export { Versions } from './versions.js';
