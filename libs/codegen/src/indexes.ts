import { posix } from 'node:path';
import { generatedFile, type GeneratedFile } from './generated-file';
import type { SchemaPlan } from './plan/plan';

/** A schema's own index, which exports its entities' files and any others. */
export function schemaIndex(
  { folder, entities }: SchemaPlan,
  others: string[] = [],
  ownExports: string[] = [],
): GeneratedFile {
  const files = [
    ...others,
    ...entities.map(({ file }) => posix.basename(file)),
  ];
  return generatedFile(`${folder}/index.ts`, [
    files.map((file) => `export * from './${file}.js';`).join('\n'),
    ownExports.join('\n'),
  ]);
}

/** A layer's index: the default schema by name, and each other as a namespace. */
export function rootIndex(
  schemas: SchemaPlan[],
  ownExports: string[],
): GeneratedFile {
  const exports = schemas.map(
    ({ folder, namespace }) =>
      `export * ${namespace ? `as ${namespace.name} ` : ''}from './${folder}/index.js';`,
  );
  return generatedFile('index.ts', [ownExports.join('\n'), exports.join('\n')]);
}
