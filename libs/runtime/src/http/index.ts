export * from './create-api.js';
export type { Field } from './field.js';
export type * from './resource.js';
export * from './routes.js';
