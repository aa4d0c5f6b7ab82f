import {
  keyOf,
  type Column,
  type DataType,
  type TypeKind,
} from '@nx-schema/model';
import { fromEntities } from '../layer-imports';
import { qualifierOf } from '../naming/words';
import type { Member, Plan, SchemaPlan } from '../plan/plan';
import type { Imports } from '../print/imports';
import { literal } from '../print/text';
import { RUNTIME_FOLDER } from '../runtime-files';
import { CUSTOM_TYPES, LEADING_NAME } from '../types/names';

/** Every kind that is not here is a string: exact numbers, dates and the rest. */
const PRIMITIVES: Partial<Record<TypeKind, string>> = {
  boolean: 'boolean',
  float: 'number',
  binary: 'Uint8Array',
  opaque: 'unknown',
  unknown: 'unknown',
};

/**
 * The members of the union that is a column's TypeScript type.
 *
 * @param entitiesPath Where another layer imports the entities from.
 */
export function valueTypeOf(
  member: Member,
  plan: Plan,
  imports: Imports,
  entitiesPath?: string,
): string[] {
  const types = withShapeOf(
    member.column,
    elementTypeOf(member, plan, imports, entitiesPath),
  );
  return member.lifetime && types[0] !== 'unknown'
    ? [...types, 'undefined']
    : types;
}

/** The member as it is where nothing converts it: in plain Kysely, and over HTTP. */
export function unconverted<One extends Member>(member: One): One {
  return member.override?.conversion
    ? { ...member, override: undefined }
    : member;
}

/** Adds a column's array dimensions and its null. */
export function withShapeOf(
  { dataType, nullable }: Column,
  members: string[],
): string[] {
  const { arrayDimensions } = dataType;
  const shaped = !arrayDimensions
    ? members
    : members.map(
        (member) =>
          (/^[^'"].*\||' ?\|/.test(member) ? `(${member})` : member) +
          '[]'.repeat(arrayDimensions),
      );
  return nullable && shaped[0] !== 'unknown' ? [...shaped, 'null'] : shaped;
}

/** The type of one value that is not null. */
export function elementTypeOf(
  { column, override }: Member,
  plan: Plan,
  imports: Imports,
  entitiesPath?: string,
): string[] {
  const declared = (schema: SchemaPlan, file: string, name: string): string =>
    entitiesPath === undefined
      ? imports.sibling(file, name, qualifierOf(schema.name))
      : fromEntities(imports, entitiesPath, schema, 'type', name);
  const { brand, type, imported } = override ?? {};
  if (brand?.names.brand)
    return [declared(brand.schema, brand.file, brand.names.brand)];
  if (type && imported) {
    const name =
      entitiesPath === undefined
        ? imports.sibling(CUSTOM_TYPES.file, imported)
        : `${imports.type(entitiesPath, CUSTOM_TYPES.namespace)}.${imported}`;
    return [type.replace(LEADING_NAME, () => name)];
  }
  if (type) return [type];
  if (column.allowedValues) return column.allowedValues.map(literal);
  const { kind, userType } = column.dataType;
  const named =
    kind === 'enum' && userType ? plan.enums.get(keyOf(userType)) : undefined;
  return [
    named
      ? declared(named.schema, `${named.schema.folder}/enums`, named.name)
      : storedTypeOf(column.dataType, imports, entitiesPath),
  ];
}

/** The widest type that the runtime gives for one value. */
export function storedTypeOf(
  { kind, bits = 64 }: DataType,
  imports: Imports,
  entitiesPath?: string,
): string {
  if (kind === 'integer' && bits <= 53) return 'number';
  if (kind === 'json')
    return imports.type(
      entitiesPath ?? imports.pathTo(`${RUNTIME_FOLDER}/json`),
      'JsonValue',
    );
  return PRIMITIVES[kind] ?? 'string';
}
