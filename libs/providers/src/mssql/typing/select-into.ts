import type { Position } from '@nx-schema/model';
import { Refusal } from '../catalog/catalog';
import type { TableDefinition } from '../catalog/definitions';
import type { Name } from '../syntax/cursor';
import type { Query } from '../syntax/query-ast';
import { emptyScope, type Objects } from './scope';
import { asTypeName } from './sql-type';
import { typeQuery } from './type-query';

/** The table that a query creates, if it has INTO. */
export function intoOf(query: Query): Name | undefined {
  if (query.kind === 'with') return intoOf(query.query);
  return query.kind === 'set'
    ? intoOf(query.left)
    : query.kind === 'select'
      ? query.into
      : undefined;
}

export function tableFrom(
  query: Query,
  { schema = '', name }: Name,
  objects: Objects,
  position: Position,
): TableDefinition {
  const { outputs, incomplete } = typeQuery(query, {
    ...emptyScope(objects, 'dbo'),
    isStored: true,
  });
  if (incomplete)
    throw new Refusal(
      'missing',
      `the columns of ${name} come from something that is not defined`,
    );
  const columns = outputs.map(({ name, type, nullable, identity }) => ({
    name,
    identity,
    type: type && asTypeName(type),
    nullable,
  }));
  return {
    kind: 'table',
    schema,
    name,
    position,
    columns,
    constraints: [],
    indexes: [],
    triggers: [],
  };
}
