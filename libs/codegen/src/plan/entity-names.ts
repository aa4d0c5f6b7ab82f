import type { Generation } from '@nx-schema/config';
import { camelCase, pascalCase, type Words } from '../naming/words';
import type { EntityNames } from './plan';

/** The names that an entity takes in all the layers. They are claimed together, but only those that the settings ask for. */
export function entityNamesFor(
  words: Words,
  row: string,
  { entities, types }: Generation,
): EntityNames {
  const [type, value] = [pascalCase(words), camelCase(words)];
  const isClass = entities.style !== 'interface';
  return {
    row,
    fields: isClass ? `${type}Fields` : row,
    insert: pascalCase(['new', ...words]),
    update: `${type}Update`,
    relations: `${type}Relations`,
    columns: `${type}Columns`,
    columnNames: `${value}ColumnNames`,
    repository: `${type}Repository`,
    sqlRepository: `${type}SqlRepository`,
    endpoint: `${type}ApiEndpoint`,
    resource: `${value}Resource`,
    ...(isClass && { base: `${type}Base` }),
    ...(types.brandedKeys && { brand: `${type}Id` }),
    ...(entities.jsonSchema && { jsonSchemas: `${value}JsonSchemas` }),
    ...(entities.zod && {
      rowSchema: `${value}Schema`,
      insertSchema: camelCase(['new', ...words, 'schema']),
      updateSchema: `${value}UpdateSchema`,
    }),
  };
}

export function allNamesOf(names: EntityNames): string[] {
  return Object.values(names) as string[];
}
