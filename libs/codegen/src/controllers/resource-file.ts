import { keyOf, type DataType, type TypeKind } from '@nx-schema/model';
import { generatedFile, type GeneratedFile } from '../generated-file';
import { fromEntities } from '../layer-imports';
import type { Entity, Plan, Property } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, fits, list } from '../print/layout';
import { literal } from '../print/text';
import { RUNTIME_FOLDER } from '../runtime-files';

/** Kinds that the runtime has a field type of the same name for. */
const FIELD_TYPES: TypeKind[] = [
  'boolean',
  'decimal',
  'float',
  'uuid',
  'date',
  'binary',
  'json',
];

/** One table's path, and what each of its fields accepts. */
export function resourceFile(
  entity: Entity,
  plan: Plan,
  entitiesPath: string,
): GeneratedFile {
  const { names, key, route, properties } = entity;
  const imports = new Imports(entity.file, [names.resource]);
  const row = fromEntities(
    imports,
    entitiesPath,
    entity.schema,
    'type',
    names.row,
  );
  const type = imports.type(
    imports.pathTo(`${RUNTIME_FOLDER}/index`),
    'Resource',
  );

  const resource = block(
    `export const ${names.resource}: ${type}<${row}> = `,
    [
      `path: ${literal(route)},`,
      ...(key.length > 0
        ? list(
            'key: [',
            key.map(({ name }) => literal(name)),
            '],',
            1,
          )
        : []),
      ...block(
        'fields: ',
        properties.flatMap((property) => fieldOf(property, entity, plan)),
        ',',
      ),
    ],
    ';',
  );
  return generatedFile(`${entity.file}.ts`, [
    imports.toString(),
    resource.join('\n'),
  ]);
}

function fieldOf(
  { name, column, write }: Property,
  { key }: Entity,
  plan: Plan,
): string[] {
  const { dataType } = column;
  const values = (
    column.allowedValues ??
    (dataType.userType &&
      plan.enums.get(keyOf(dataType.userType))?.source.values)
  )?.map(literal);
  const type = `type: '${fieldTypeOf(dataType)}'`;
  const traits = [
    dataType.kind === 'string' &&
      !values &&
      dataType.length &&
      `maxLength: ${dataType.length}`,
    dataType.arrayDimensions && `dimensions: ${dataType.arrayDimensions}`,
    column.nullable && 'nullable: true',
    key.length > 0 && write === 'required' && 'required: true',
    key.length > 0 && write === 'never' && 'readOnly: true',
  ].filter((trait) => typeof trait === 'string');

  const line = `${name}: { ${[type, ...(values ? [`values: [${values.join(', ')}]`] : []), ...traits].join(', ')} },`;
  if (fits(line, 2)) return [line];
  return block(
    `${name}: `,
    [
      `${type},`,
      ...(values ? list('values: [', values, '],', 3) : []),
      ...traits.map((trait) => `${trait},`),
    ],
    ',',
  );
}

function fieldTypeOf({ kind, bits = 64, withTimeZone }: DataType): string {
  if (kind === 'integer') return `int${Math.max(bits, 16)}`;
  if (kind === 'time') return withTimeZone ? 'zonedTime' : kind;
  if (kind === 'timestamp') return withTimeZone ? 'zonedTimestamp' : kind;
  return FIELD_TYPES.includes(kind) ? kind : 'string';
}
