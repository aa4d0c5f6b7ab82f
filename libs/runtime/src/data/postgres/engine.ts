import { sql } from 'kysely';
import type { Engine } from '../engine.js';
import {
  deleteCounted,
  insertReturning,
  limitClause,
  STANDARD_SAVEPOINT,
  updateReturning,
} from '../statements.js';
import { jsonText } from '../values.js';
import { call } from './call.js';
import { LOOKUP } from './lookups.js';

/** The server checks each value against its column, and the dialect parses what comes back. */
export const engine: Engine = {
  maxParameters: 65_000,
  nullsFirst: false,
  hasReturning: true,
  lookupMark: LOOKUP,
  savepoint: STANDARD_SAVEPOINT,
  name: (schema, name) => sql.id(schema, name),
  bind: ({ kind, dimensions = 0 }, value) =>
    sql.val(kind === 'json' ? encodeJson(value, dimensions) : value),
  read: (_map, value) => value,
  decode: (_map, raw) => raw,
  sortable: (_map, value) => value,
  asText: (_map, value) => sql`cast(${value} as text)`,
  catalog: (names) => sql`
    select n.nspname as place, c.relname as owner, a.attname as part
    from pg_catalog.pg_class c
    join pg_catalog.pg_namespace n on n.oid = c.relnamespace
    join pg_catalog.pg_attribute a on a.attrelid = c.oid and not a.attisdropped
    where c.relname = any(${names})
    union all
    select n.nspname, p.proname, ''
    from pg_catalog.pg_proc p
    join pg_catalog.pg_namespace n on n.oid = p.pronamespace
    where p.proname = any(${names})`,
  page: limitClause,
  now: ({ kind }) =>
    kind === 'instant' ? sql`now()` : sql`(now() at time zone 'utc')`,
  reset: () => sql`default`,
  insert: insertReturning,
  update: updateReturning,
  delete: deleteCounted,
  call,
};

/** The driver would send a JSON array as a SQL array, and a JSON string bare. */
function encodeJson(value: unknown, depth: number): unknown {
  if (value === null) return null;
  return depth > 0 && Array.isArray(value)
    ? value.map((item) => encodeJson(item, depth - 1))
    : jsonText(value);
}
