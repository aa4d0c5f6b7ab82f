export * from './diff/index';
export * from './kept-columns';
export * from './patterns';
export * from './relations';
export * from './soft-delete';
export * from './unique-keys';

export * from './validation/index';
