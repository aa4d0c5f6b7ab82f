export * from './canonical';
export type * from './column';
export * from './diagnostic';
export * from './draft';
export * from './fingerprint';
export * from './generated-mark';
export * from './group-by';
export * from './mask-passwords';
export type * from './model';
export * from './names';
export type * from './rename-step';
export type * from './routine';
export type * from './table';
export type * from './user-type';

export * from './memoized';

export * from './limits';
export * from './progress';
