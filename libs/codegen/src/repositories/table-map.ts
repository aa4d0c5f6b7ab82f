import { flagLiteral } from '@nx-schema/analysis';

import type { Generation } from '@nx-schema/config';
import type { Column } from '@nx-schema/model';
import { TRAITS } from '../engines';
import type {
  Entity,
  Member,
  Plan,
  Property,
  RelationPlan,
} from '../plan/plan';
import { byName, flagged, type Expression } from '../print/literals';
import { literal } from '../print/text';
import { kindOf } from '../value-kind';
import { lifetimeCode } from '../versions/lifetimes';

const AUDIT_ROLES = ['createdAt', 'createdBy', 'updatedAt', 'updatedBy'];

/** How a file names the values that it needs. */
export interface ValueNames {
  map(of: Entity): string;
  class(of: Entity): string;
  conversion(of: Member): string | undefined;
}

export function valueMapOf(
  member: Member,
  values: Pick<ValueNames, 'conversion'>,
): Record<string, string | undefined> {
  const { name, type, dataType } = member.column;
  return {
    name: literal(name),
    type: literal(type),
    kind: literal(kindOf(dataType)),
    dimensions: dataType.arrayDimensions?.toString(),
    conversion: values.conversion(member),
    lifetime: lifetimeCode(member.lifetime),
  };
}

export function tableMapOf(
  entity: Entity,
  plan: Plan,
  values: ValueNames,
): Expression {
  const { source, key, properties, relations } = entity;
  const withRole = (...roles: string[]): Property[] =>
    properties.filter(({ role = '' }) => roles.includes(role));
  const [token] = withRole('token');
  const [marker] = withRole('deletedAt', 'active');
  const audit = withRole(...AUDIT_ROLES);
  const hasTriggers = source.triggers.some(
    ({ timing, events }) =>
      timing !== 'before' &&
      events.some((event) => event === 'insert' || event === 'update'),
  );
  return {
    schema: literal(source.schema),
    name: literal(source.name),
    lifetime: lifetimeCode(entity.lifetime),
    columns: byName(properties, (property) =>
      columnMapOf(property, entity, plan, values),
    ),
    create:
      entity.names.base &&
      (properties.length > 0 || plan.generation.entities.style === 'viewModel')
        ? `(row) => new ${values.class(entity)}(row)`
        : undefined,
    key: key.length > 0 && key.map(({ name }) => literal(name)),
    token: token && literal(token.name),
    audit:
      audit.length > 0 &&
      Object.fromEntries(
        audit.map(({ role, name }) => [String(role), literal(name)]),
      ),
    softDelete: marker && {
      property: literal(marker.name),
      flag:
        marker.role === 'active' &&
        flagValuesOf(marker.column, plan, plan.generation.columns).map(literal),
    },
    hasTriggers: flagged(hasTriggers && key.length > 0),
    relations:
      key.length > 0 &&
      relations.length > 0 &&
      byName(relations, (relation) => relationMapOf(entity, relation, values)),
  };
}

function columnMapOf(
  property: Property,
  { key, readOnly }: Entity,
  { provider }: Plan,
  values: ValueNames,
): Expression {
  const { column, insert, update } = property;
  const isKey = key.includes(property);
  const { needsDefaults } = TRAITS[provider];
  const write =
    insert === 'never' ? (update ? 'update' : 'never') : !update && 'insert';
  const isWritable = key.length > 0 && !readOnly;
  return {
    ...valueMapOf(property, values),
    nullable: flagged(column.nullable),
    write: isWritable && write && literal(write),
    identity: flagged(column.identity),
    default:
      isWritable &&
      (needsDefaults === 'all' || (needsDefaults === 'key' && isKey)) &&
      column.default !== undefined &&
      literal(column.default),
    collation:
      isKey && column.collation !== undefined && literal(column.collation),
    incomparable: flagged(column.dataType.incomparable),
  };
}

function flagValuesOf(
  column: Column,
  { provider }: Plan,
  { activeValue, inactiveValue }: Generation['columns'],
): string[] {
  const spell = (holds: boolean): string =>
    String(TRAITS[provider].numericBooleans ? Number(holds) : holds);
  return [activeValue, inactiveValue].map((value) =>
    flagLiteral(column, value, spell),
  );
}

function relationMapOf(
  entity: Entity,
  { relation, target, junction }: RelationPlan,
  values: ValueNames,
): Expression {
  const { columns, references } = relation.link.foreignKey;
  const pairs = (
    left: Entity,
    own: string[],
    right: Entity,
    theirs: string[],
  ): Expression =>
    Object.fromEntries(
      own.map((column, index) => [
        propertyOf(left, column),
        literal(propertyOf(right, theirs[index])),
      ]),
    );
  const onward =
    relation.kind === 'many-to-many' ? relation.onward.foreignKey : undefined;
  return {
    kind: literal(relation.kind),
    target: `() => ${values.map(target)}`,
    on:
      relation.kind === 'parent'
        ? pairs(entity, columns, target, references.columns)
        : pairs(entity, references.columns, junction ?? target, columns),
    junction: junction && `() => ${values.map(junction)}`,
    onward:
      junction &&
      onward &&
      pairs(junction, onward.columns, target, onward.references.columns),
  };
}

export function propertyOf(
  { properties }: Entity,
  column: string | undefined,
): string {
  return (
    properties.find((property) => property.column.name === column)?.name ?? ''
  );
}
