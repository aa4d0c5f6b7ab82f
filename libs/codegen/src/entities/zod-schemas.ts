import { compareText } from '@nx-schema/model';
import { schemaOf, type Field } from '@nx-schema/runtime';
import { fieldOf } from '../controllers/field';
import { generatedFile, type GeneratedFile } from '../generated-file';
import type { Entity, Plan, Property } from '../plan/plan';
import type { Imports } from '../print/imports';
import { block, list, spaced } from '../print/layout';
import { literal } from '../print/text';
import { RUNTIME_FOLDER } from '../runtime-files';
import { variantsOf } from './json-schemas';
import { elementTypeOf } from './value-type';

const FORMATS_FILE = 'formats';

const BUILT_IN: Partial<Record<string, string>> = {
  Date: 'date',
  bigint: 'bigint',
  number: 'number',
  string: 'string',
  boolean: 'boolean',
};

/** They check the TypeScript values, in the types that the config chose. */
export function zodSchemasOf(
  entity: Entity,
  plan: Plan,
  imports: Imports,
): string {
  const { names, properties } = entity;
  if (!names.rowSchema) return '';
  const z = imports.value('zod', 'z');
  const { rowSchema } = names;
  const declared = (name: string | undefined, members: string[]): string[] => [
    '// prettier-ignore',
    ...block(`export const ${name ?? ''} = ${z}.strictObject(`, members, ');'),
  ];
  return spaced(
    variantsOf(entity).map(([variant, chosen]) =>
      variant === 'row'
        ? declared(
            rowSchema,
            properties.map(
              (property) =>
                `${property.name}: ${schemaFor(property, plan, imports, z)},`,
            ),
          )
        : declared(
            names[`${variant}Schema`],
            [...chosen].map(
              ([{ name }, isRequired]) =>
                `${name}: ${rowSchema}.shape.${name}${isRequired ? '' : '.exactOptional()'},`,
            ),
          ),
    ),
  ).join('\n');
}

function schemaFor(
  property: Property,
  plan: Plan,
  imports: Imports,
  z: string,
): string {
  const { column, override } = property;
  const helper = (name: string): string =>
    imports.value(imports.pathTo(`${RUNTIME_FOLDER}/zod`), name);
  const field = fieldOf(column, plan);
  const builtIn = override?.isCustom
    ? undefined
    : BUILT_IN[override?.type ?? ''];
  let schema: string;
  if (builtIn && (override?.conversion ?? field.values))
    schema = `${z}.${builtIn}()`;
  else if (override?.conversion) schema = helper('present');
  else schema = storedSchemaOf(field, z, helper, imports);
  if (override?.brand ?? override?.isCustom)
    schema = `${helper('narrowed')}<${elementTypeOf(property, plan, imports).join(' | ')}>(${schema})`;
  return (
    schema +
    '.array()'.repeat(field.dimensions ?? 0) +
    (column.nullable ? '.nullable()' : '') +
    (property.lifetime ? '.optional()' : '')
  );
}

function storedSchemaOf(
  field: Field,
  z: string,
  helper: (name: string) => string,
  imports: Imports,
): string {
  const { type, values, maxLength } = field;
  if (values)
    return values.length > 0
      ? `${z}.literal([${values.map(literal).join(', ')}])`
      : `${z}.never()`;
  if (type === 'boolean') return `${z}.boolean()`;
  if (type === 'float' || type === 'json') return helper(type);
  if (type === 'unknown') return `${z}.unknown()`;
  if (type === 'binary') return `${helper('bytes')}(${maxLength ?? ''})`;
  if (type === 'string')
    return maxLength === undefined
      ? `${z}.string()`
      : `${helper('text')}(${maxLength})`;
  if (type !== 'integer')
    return imports.value(imports.pathTo(FORMATS_FILE), formatNameOf(field));
  const { minimum, maximum } = schemaOf({ ...field, dimensions: 0 });
  if (maximum === 2 ** 31 - 1) return `${z}.int32()`;
  return `${z}.int()${minimum === undefined || maximum === undefined ? '' : `.min(${minimum}).max(${maximum})`}`;
}

function formatNameOf({ type, digits, unsigned }: Field): string {
  return `${type}${digits?.join('_') ?? ''}${unsigned ? 'Unsigned' : ''}Text`;
}

/** The patterns of exact numbers, dates and UUIDs, each once. */
export function formatsFile(plan: Plan): GeneratedFile {
  const formats = new Map<string, string>();
  for (const { column } of plan.schemas.flatMap(({ entities }) =>
    entities.flatMap(({ properties }) => properties),
  )) {
    const field = fieldOf(column, plan);
    const { pattern, description = '' } = schemaOf({
      ...field,
      dimensions: 0,
      values: undefined,
    });
    const name = formatNameOf(field);
    if (
      pattern &&
      !formats.has(name) &&
      field.type !== 'binary' &&
      field.type !== 'float'
    )
      formats.set(
        name,
        list(
          `export const ${name} = matching(`,
          [`/${pattern}/`, literal(description)],
          ');',
        ).join('\n'),
      );
  }
  return generatedFile(`${FORMATS_FILE}.ts`, [
    formats.size > 0 &&
      `import { matching } from './${RUNTIME_FOLDER}/zod.js';`,
    ...[...formats]
      .sort(([a], [b]) => compareText(a, b))
      .map(([, code]) => code),
  ]);
}
