import { sql } from 'kysely';
import type { Engine, Values } from '../engine.js';
import {
  deleteCounted,
  insertReturning,
  limitClause,
  STANDARD_SAVEPOINT,
  updateReturning,
} from '../statements.js';
import { bind, decode, isDated } from './values.js';

export const engine: Engine = {
  maxParameters: 32_000,
  nullsFirst: true,
  hasReturning: true,
  savepoint: STANDARD_SAVEPOINT,
  name: (_schema, name) => sql.id(name),
  bind,
  read: (_map, value) => value,
  catalog: (names) => sql`
    select '' as place, t.name as owner, c.name as part
    from sqlite_schema t join pragma_table_xinfo(t.name) c
    where t.type in ('table', 'view') and t.name in (${sql.join(names)})`,
  decode,
  // Some programs write a T before the time, and others a space.
  sortable: (map, value) =>
    isDated(map) ? sql`replace(${value}, 'T', ' ')` : value,
  asText: (_map, value) => value,
  page: limitClause,
  now: ({ kind }) =>
    kind === 'date'
      ? sql`date('now')`
      : sql`strftime('%Y-%m-%d %H:%M:%f', 'now')`,
  // SQLite has no DEFAULT in an update, nor among VALUES.
  reset: (column) => sql`(${sql.raw(column.default ?? 'null')})`,
  async insert(context, table, rows) {
    const stored: Values[] = [];
    for (const row of rows)
      stored.push(...(await insertReturning(context, table, [row])));
    return stored;
  },
  update: updateReturning,
  delete: deleteCounted,
};
