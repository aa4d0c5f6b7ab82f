export * from './errors.js';
export type * from './query.js';
export * from './read-repository.js';
export * from './repository.js';
export type { TableMap } from './table.js';
export * from './transaction.js';
