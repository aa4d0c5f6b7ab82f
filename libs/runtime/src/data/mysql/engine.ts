import { sql } from 'kysely';
import type { Context } from '../context.js';
import type { Assignments, Engine, Values } from '../engine.js';
import { InvalidInputError } from '../errors.js';
import { readAgain } from '../select.js';
import {
  deleteCounted,
  limitClause,
  STANDARD_SAVEPOINT,
  updateClause,
  valuesClause,
} from '../statements.js';
import type { Table } from '../table.js';
import { call } from './call.js';
import { bind, decode, read } from './values.js';

export const engine: Engine = {
  maxParameters: 65_000,
  nullsFirst: true,
  hasReturning: false,
  savepoint: STANDARD_SAVEPOINT,
  // The connection's own database is the only schema.
  name: (_schema, name) => sql.id(name),
  bind,
  read,
  catalog: (names) => sql`
    select '' as place, table_name as owner, column_name as part from information_schema.columns
    where table_schema = database() and table_name in (${sql.join(names)})
    union all
    select '', routine_name, '' from information_schema.routines
    where routine_schema = database() and routine_name in (${sql.join(names)})`,
  decode,
  // An enum sorts by its place, but compares by its text.
  sortable: ({ type }, value) =>
    /^(enum|set)\b/.test(type) ? sql`concat(${value})` : value,
  asText: (_map, value) => value,
  page: limitClause,
  now: ({ kind }) =>
    kind === 'date' ? sql`utc_date()` : sql`utc_timestamp(6)`,
  reset: () => sql`default`,
  async insert(context, table, rows) {
    const stored: Values[] = [];
    for (const run of runsOf(table, rows))
      stored.push(
        ...(await readWritten(
          context,
          table,
          await insert(context, table, run),
        )),
      );
    return stored;
  },
  async update(context, table, changes, where, key) {
    const { numAffectedRows } = await context.run(
      sql`${updateClause(table, changes)} ${where}`,
    );
    return numAffectedRows
      ? (await readWritten(context, table, [key]))[0]
      : undefined;
  },
  delete: deleteCounted,
  call,
};

/** Only where all the rows of a statement are numbered do their numbers follow from the first. */
function runsOf({ key }: Table, rows: Assignments[]): Assignments[][] {
  const isNumbered = (row: Assignments | undefined): boolean =>
    key.some((column) => column.identity && !row?.has(column));
  const runs: Assignments[][] = [];
  for (const row of rows) {
    const last = runs.at(-1);
    if (last && isNumbered(last[0]) === isNumbered(row)) last.push(row);
    else runs.push([row]);
  }
  return runs;
}

/** Gives the keys of the new rows. */
async function insert(
  context: Context,
  table: Table,
  given: Assignments[],
): Promise<Assignments[]> {
  const rows: Assignments[] = [];
  for (const row of given)
    rows.push(await withKeyDefaults(context, table, row));
  // The default of an AUTO_INCREMENT is 0, which our sessions store as it is.
  const [columns, values] = valuesClause(table, rows, ({ identity }) =>
    identity ? sql`null` : sql`default`,
  );
  const source =
    rows.length === 1 && rows[0]?.size === 0
      ? sql`() values ()`
      : sql`${columns} ${values}`;
  const { insertId = 0n } = await context.run(
    sql`insert into ${table.sql} ${source}`,
  );
  return rows.map(
    (row, index) =>
      new Map(
        table.key.map((column) => [
          column,
          row.get(column) ??
            sql`(${sql.raw(String(insertId))} + ${sql.lit(index)} * @@auto_increment_increment)`,
        ]),
      ),
  );
}

/** MySQL does not tell what a default came to, so that of a key is worked out first. */
async function withKeyDefaults(
  context: Context,
  { key }: Table,
  row: Assignments,
): Promise<Assignments> {
  const whole = new Map(row);
  for (const column of key) {
    if (row.has(column) || column.default === undefined) continue;
    const { rows } = await context.run(
      sql`select ${read(column, sql.raw(column.default))} as value`,
    );
    whole.set(column, bind(column, decode(column, rows[0]?.['value'])));
  }
  return whole;
}

async function readWritten(
  context: Context,
  table: Table,
  keys: Assignments[],
): Promise<Values[]> {
  const rows = await readAgain(context, table, keys);
  if (rows.every((row) => row !== undefined)) return rows;
  throw new InvalidInputError(
    'The row was not stored under the key that was given, as it was rounded or a trigger changed it.',
  );
}
