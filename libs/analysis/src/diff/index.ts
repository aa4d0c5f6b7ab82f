export { classificationOf, type Change } from './change';
export * from './diff';
export type { Part } from './objects';
export type { ObjectPair, Pair } from './pairing';
export * from './reports';
