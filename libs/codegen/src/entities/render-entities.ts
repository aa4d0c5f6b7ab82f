import { generatedFile, type GeneratedFile } from '../generated-file';
import { rootIndex, schemaIndex } from '../indexes';
import { fromSchemaIndex, type LayerContext } from '../layer-imports';
import type { Plan, SchemaPlan } from '../plan/plan';
import { declaration } from '../print/declaration';
import { Imports } from '../print/imports';
import { union } from '../print/layout';
import { docComment, literal, propertyKey } from '../print/text';
import { RUNTIME_FOLDER, runtimeFiles } from '../runtime-files';
import { customTypesFile, hasCustomTypes } from '../types/custom-types-file';
import { CUSTOM_TYPES } from '../types/names';
import { extensionOf } from './class-style';
import { entityFile } from './entity-file';
import { formatsFile } from './zod-schemas';

export function renderEntities(
  plan: Plan,
  context: LayerContext,
): GeneratedFile[] {
  const schemas = plan.schemas.filter(
    ({ entities, enums }) => entities.length + enums.length > 0,
  );
  const { style, zod } = plan.generation.entities;
  const [isCustom, isObservable] = [
    hasCustomTypes(plan),
    style === 'viewModel',
  ];
  const runtime = [
    'json',
    isCustom && 'conversions',
    isObservable && 'view-model|observed-list',
    zod && 'zod',
  ];
  const ownExports = [
    `export type { JsonValue } from './${RUNTIME_FOLDER}/json.js';`,
    isObservable &&
      `export { ViewModel } from './${RUNTIME_FOLDER}/view-model.js';`,
    isObservable &&
      `export type { ViewModelChange } from './${RUNTIME_FOLDER}/view-model.js';`,
    isObservable &&
      `export type { ViewModelState } from './${RUNTIME_FOLDER}/view-model.js';`,
    isCustom &&
      `export * as ${CUSTOM_TYPES.namespace} from './${CUSTOM_TYPES.file}.js';`,
    "export type { Database } from './database.js';",
  ];
  return [
    rootIndex(
      schemas,
      ownExports.filter((line) => line !== false),
    ),
    databaseFile(plan),
    ...(isCustom ? [customTypesFile(plan)] : []),
    ...(zod ? [formatsFile(plan)] : []),
    ...runtimeFiles(
      'entities',
      plan.provider,
      runtime.filter(Boolean).join('|'),
    ),
    ...schemas.flatMap((schema) => [
      schemaIndex(
        schema,
        schema.enums.length > 0 ? ['enums'] : [],
        extensionsOf(schema, context),
      ),
      ...(schema.enums.length > 0 ? [enumsFile(schema)] : []),
      ...schema.entities.map((entity) => entityFile(entity, plan, context)),
    ]),
  ];
}

/** They come last, so that a user's file can import its base through the index. */
function extensionsOf(
  { entities }: SchemaPlan,
  { extended }: LayerContext,
): string[] {
  return entities
    .filter(({ file, names }) => names.base && extended.has(file))
    .map(
      (entity) =>
        `export { ${entity.names.row} } from ${literal(`../${extensionOf(entity)}.js`)};`,
    );
}

function enumsFile({ folder, enums }: SchemaPlan): GeneratedFile {
  const types = enums.map(({ name, source: { values, comment } }) =>
    [
      ...docComment(comment),
      ...union(
        `export type ${name} =`,
        values.length > 0 ? values.map(literal) : ['never'],
      ),
    ].join('\n'),
  );
  return generatedFile(`${folder}/enums.ts`, types);
}

function databaseFile({ schemas }: Plan): GeneratedFile {
  const imports = new Imports('database', ['Database']);
  const members = schemas
    .flatMap(({ entities }) => entities)
    // Kysely takes a dot for the end of the schema, and cannot name these.
    .filter(({ source }) => !(source.schema + source.name).includes('.'))
    .map((entity) => {
      const { schema, name } = entity.source;
      const key = propertyKey(
        entity.schema.namespace ? `${schema}.${name}` : name,
      );
      return `${key}: ${fromSchemaIndex(imports, entity, 'type', entity.names.columns)};`;
    });
  const database = declaration(
    'Every table and view by its SQL name, for `Kysely<Database>`.',
    'Database',
    members,
  );
  return generatedFile('database.ts', [
    imports.toString(),
    database.join('\n'),
  ]);
}
