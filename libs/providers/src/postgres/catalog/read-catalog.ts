import {
  canonicalModel,
  type Model,
  type QualifiedName,
} from '@nx-schema/model';
import { buildModel } from './build-model';
import { catalogQueries } from './queries';
import type { CatalogRows } from './rows';

/** Runs SQL on one connection: an embedded engine's or a server's. */
export type Query = <Row>(sql: string) => Promise<Row[]>;

export interface CatalogOptions {
  defaultSchema?: string;
  /** Types that only stand in for real ones. */
  unknownTypes?: QualifiedName[];
}

/** These decide how the server spells names and constants in what it returns. */
const SETTINGS = {
  search_path: '',
  timezone: 'UTC',
  datestyle: 'ISO, MDY',
  intervalstyle: 'postgres',
  extra_float_digits: '1',
  bytea_output: 'hex',
  quote_all_identifiers: 'off',
};

/** Reads a whole database, as of one moment, in a fixed number of queries. */
export async function readCatalog(
  query: Query,
  options: CatalogOptions = {},
): Promise<Model> {
  const settings = Object.entries(SETTINGS).map(
    ([name, value]) => `pg_catalog.set_config('${name}', '${value}', true)`,
  );
  const rows: Record<string, unknown[]> = {};
  await query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  try {
    const [server] = await query<{ version: string }>(
      `SELECT pg_catalog.current_setting('server_version_num') AS version, ${settings.join(', ')}`,
    );
    for (const [name, sql] of Object.entries(
      catalogQueries(Number(server?.version)),
    )) {
      rows[name] = await query(sql);
    }
  } finally {
    await query('ROLLBACK');
  }
  return canonicalModel(
    buildModel(
      rows as unknown as CatalogRows,
      options.defaultSchema ?? 'public',
      options.unknownTypes ?? [],
    ),
  );
}
