import { sql } from 'kysely';
import { InvalidInputError } from './errors.js';
import type { Operators } from './query.js';
import type { Column, Sql, Table } from './table.js';

type Condition = (column: Column, operand: unknown) => Sql;

function comparison(operator: string): Condition {
  return (column, operand) =>
    sql`${comparable(column)} ${sql.raw(operator)} ${column.encode(operand)}`;
}

function like(prefix: string): Condition {
  return (column, text) => {
    const pattern = `${prefix}${String(text).replace(/[\\%_]/g, '\\$&')}%`;
    return sql`cast(${column.sql} as text) like ${pattern}`;
  };
}

const isNull: Condition = (column, wanted) =>
  wanted ? sql`${column.sql} is null` : sql`${column.sql} is not null`;

const equals: Condition = (column, value) =>
  value === null ? isNull(column, true) : comparison('=')(column, value);

const CONDITIONS = new Map<string, Condition>(
  Object.entries({
    eq: equals,
    ne: (column, value) =>
      value === null
        ? isNull(column, false)
        : comparison('is distinct from')(column, value),
    lt: comparison('<'),
    lte: comparison('<='),
    gt: comparison('>'),
    gte: comparison('>='),
    in: (column, values) => {
      if (!Array.isArray(values))
        throw new InvalidInputError('"in" takes a list of values.');
      const list = values.map((value) => column.encode(value));
      return list.length > 0
        ? sql`${comparable(column)} in (${sql.join(list)})`
        : sql`false`;
    },
    isNull,
    contains: like('%'),
    startsWith: like(''),
  } satisfies Record<keyof Operators<unknown>, Condition>),
);

export function whereClause<Row>(table: Table<Row>, filter: object = {}): Sql {
  const conditions = table
    .entriesOf(filter)
    .flatMap(([column, test]) => conditionsOf(column, test));
  return conditions.length > 0 ? allOf(conditions) : sql``;
}

/** Unlike a filter, it refuses a missing value, which would match every row. */
export function keyClause(columns: readonly Column[], key: object): Sql {
  const values = new Map<string, unknown>(Object.entries(key));
  return allOf(
    columns.map((column) => {
      const value = values.get(column.property);
      if (value !== undefined && value !== null) return equals(column, value);
      throw new InvalidInputError(`The key lacks "${column.property}".`);
    }),
  );
}

export function orderClause<Row>(table: Table<Row>, orderBy: object = {}): Sql {
  const chosen = table.entriesOf(orderBy);
  const tieBreakers = (table.key.length > 0 ? table.key : table.columns).filter(
    (column) =>
      column.comparable && !chosen.some(([other]) => other === column),
  );
  const terms = [
    ...chosen.map(([column, direction]) =>
      direction === 'desc'
        ? sql`${comparable(column)} desc`
        : comparable(column),
    ),
    ...tieBreakers.map((column) => column.sql),
  ];
  return terms.length > 0 ? sql`order by ${sql.join(terms)}` : sql``;
}

function conditionsOf(column: Column, test: unknown): Sql[] {
  if (!isOperators(test)) return [equals(column, test)];
  return Object.entries(test)
    .filter(([, operand]) => operand !== undefined)
    .map(([operator, operand]) => {
      const condition = CONDITIONS.get(operator);
      if (condition) return condition(column, operand);
      throw new InvalidInputError(`"${operator}" is not an operator.`);
    });
}

/** Not an array, bytes or a date, which are values. */
function isOperators(test: unknown): test is object {
  return Object.prototype.toString.call(test) === '[object Object]';
}

function comparable(column: Column): Sql {
  if (column.comparable) return column.sql;
  throw new InvalidInputError(
    `The database cannot compare or sort "${column.property}".`,
  );
}

function allOf(conditions: Sql[]): Sql {
  return sql`where ${sql.join(conditions, sql` and `)}`;
}
