export * from './dacpac';
export * from './files';
export * from './generated-code';
export * from './import-sql';
export * from './workspace';
export * from './live';
export * from './styles';
