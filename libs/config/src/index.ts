export * from './config';
export { decodeText } from './decode-text';
export { loadConfig, type Overrides } from './load-config';
export { parseModel } from './parse-model';
export * from './paths';
export * from './project-marker';
export * from './source-patterns';

export { findPath } from './find-path';
export * from './sql-project';
