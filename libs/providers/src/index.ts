export * from './database';
export type { Definition, EmbeddedDatabase, Import } from './provider';
