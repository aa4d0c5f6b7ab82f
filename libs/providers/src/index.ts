export * from './database';
export type {
  Definition,
  EmbeddedDatabase,
  Import,
  Reporter,
} from './provider';

export { readRenames } from './renames/read-renames';

export { SqlChecker } from './usages/check-sql';
