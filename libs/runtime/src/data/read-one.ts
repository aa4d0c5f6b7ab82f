import { sql } from 'kysely';
import { allOf, matches } from './conditions.js';
import type { Context } from './context.js';
import type { Assignments, Sql, Values } from './engine.js';
import { sourceOf } from './flat.js';
import { ALIAS } from './select.js';
import type { Table } from './table.js';

const openings = new WeakMap<Table, Sql>();

/** A whole row by a unique key: the commonest query, so all of it but the key is compiled once. */
export async function readOne(
  context: Context,
  table: Table,
  key: Assignments,
): Promise<Values[]> {
  let opening = openings.get(table);
  if (!opening) {
    opening = sql`select ${table.selection(table.columns, ALIAS)} from ${sourceOf(table)} ${sql.id(ALIAS)} where ${allOf(table.visibility({}, ALIAS))}`;
    const { sql: text, parameters } = opening.compile(context.db);
    if (parameters.length === 0) opening = sql.raw(text);
    openings.set(table, opening);
  }
  // An outdated statement is run again, which a transaction would not survive.
  const mark = context.db.isTransaction ? '' : (table.engine.lookupMark ?? '');
  const { rows } = await context.run(
    sql`${sql.raw(mark)}${opening} and ${matches(table, key, ALIAS)}`,
  );
  return rows.map((record) => table.toRow(record));
}
