import type { Generation } from '@nx-schema/config';
import { camelCase, pascalCase, type Words } from '../naming/words';
import type { EntityNames } from './plan';

/** The names that an entity takes in all the layers. They are claimed together, but only those that the settings ask for. */
export function entityNamesFor(
  words: Words,
  row: string,
  { entities, types }: Generation,
): EntityNames {
  const type = pascalCase(words);
  const value = camelCase(words);
  const isClass = entities.style !== 'interface';
  const names: EntityNames = {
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
  };
  if (isClass) names.base = `${type}Base`;
  if (types.brandedKeys) names.brand = `${type}Id`;
  if (entities.jsonSchema) names.jsonSchemas = `${value}JsonSchemas`;
  if (entities.zod) {
    names.rowSchema = `${value}Schema`;
    names.insertSchema = camelCase(['new', ...words, 'schema']);
    names.updateSchema = `${value}UpdateSchema`;
  }
  return names;
}

export function allNamesOf(names: EntityNames): string[] {
  return Object.values(names) as string[];
}
