import type { Entity, RelationPlan } from '../plan/plan';
import { block, fits, list, union } from '../print/layout';
import { literal } from '../print/text';
import { layerNamesOf } from './names';
import { propertyOf } from './table-map';

/** How a file names the types that it needs. */
export interface TypeNames {
  entity(of: Entity, name: string): string;
  shape(of: Entity): string;
  runtime(name: string): string;
}

export function isWritable({ key, readOnly }: Entity): boolean {
  return key.length > 0 && !readOnly;
}

export function isSoftDeleted({ properties }: Entity): boolean {
  return properties.some(
    ({ role }) => role === 'deletedAt' || role === 'active',
  );
}

/** A parent can be missing where the key may be null, or where it may be soft-deleted. */
export function mayLack({ relation, target }: RelationPlan): boolean {
  return (
    relation.kind !== 'parent' || relation.optional || isSoftDeleted(target)
  );
}

/** The type of a key, with the token that it may carry. */
export function keyTypeOf({ key, properties }: Entity, row: string): string[] {
  const names = key.map(({ name }) => literal(name)).join(' | ');
  const token = properties.find(({ role }) => role === 'token');
  const picked = list('key: Pick<', [row, names], token ? '> &' : '>;', 1);
  if (!token) return picked;
  const optional = `Partial<Pick<${row}, ${literal(token.name)}>>;`;
  const line = `${picked.join('')} ${optional}`;
  return fits(line, 1) ? [line] : [...picked, `  ${optional}`];
}

export function shapeOf(entity: Entity, types: TypeNames): string[] {
  const { names, key, finders, relations } = entity;
  const row = types.entity(entity, names.fields);
  const uniques = [key, ...finders.map(({ properties }) => properties)].map(
    (properties) =>
      `readonly [${properties.map(({ name }) => literal(name)).join(', ')}]`,
  );
  return block(`export interface ${layerNamesOf(entity).shape} `, [
    `row: ${row};`,
    ...(names.base ? [`entity: ${types.entity(entity, names.row)};`] : []),
    ...(key.length > 0 ? keyTypeOf(entity, row) : []),
    ...(isWritable(entity)
      ? [
          `insert: ${types.entity(entity, names.insert)};`,
          `update: ${types.entity(entity, names.update)};`,
          ...union('unique:', uniques, 1),
        ]
      : []),
    ...(key.length > 0 && relations.length > 0
      ? block(
          'relations: ',
          relations.flatMap((relation) => linkOf(entity, relation, types)),
          ';',
        )
      : [`relations: ${types.runtime('NoRelations')};`]),
  ]);
}

function linkOf(
  entity: Entity,
  plan: RelationPlan,
  types: TypeNames,
): string[] {
  const {
    name,
    relation: { kind, link },
    target,
  } = plan;
  const count =
    kind === 'children' || kind === 'many-to-many'
      ? 'many'
      : mayLack(plan)
        ? 'maybe'
        : 'one';
  const holder = kind === 'parent' ? entity : target;
  const foreignKey = link.foreignKey.columns
    .map((column) => literal(propertyOf(holder, column)))
    .join(' | ');
  const members = [
    `${count}: ${types.shape(target)}`,
    ...(kind === 'many-to-many'
      ? []
      : [`${kind === 'parent' ? 'by' : 'fills'}: ${foreignKey}`]),
  ];
  const line = `${name}: { ${members.join('; ')} };`;
  return fits(line, 2)
    ? [line]
    : block(
        `${name}: `,
        members.map((member) => `${member};`),
        ';',
      );
}
