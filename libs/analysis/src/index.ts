export * from './relations';
export * from './unique-keys';
