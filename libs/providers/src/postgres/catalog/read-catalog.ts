import type { Model, QualifiedName } from '@nx-schema/model';
import type { Query } from '../../live/server';
import { buildModel } from './build-model';
import { catalogQueries } from './queries';
import type { CatalogRows } from './rows';

export interface CatalogOptions {
  defaultSchema?: string;
  /** Types that only stand in for real ones. */
  unknownTypes?: QualifiedName[];
  timeoutSeconds?: number;
  /** Called once the server has no more to do for this. */
  onFetched?: () => void;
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
  standard_conforming_strings: 'on',
  // It would compile each query for longer than the query runs.
  jit: 'off',
};

/** Reads a whole database, as of one moment, in a fixed number of queries. */
export async function readCatalog(
  query: Query,
  options: CatalogOptions = {},
): Promise<Model> {
  // A query that we gave up on must not stay in the queue for a lock.
  const limit = options.timeoutSeconds && {
    statement_timeout: `${Math.ceil(options.timeoutSeconds) + 1}s`,
  };
  const settings = Object.entries({ ...SETTINGS, ...limit }).map(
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
  options.onFetched?.();
  return buildModel(
    rows as unknown as CatalogRows,
    options.defaultSchema ?? 'public',
    options.unknownTypes ?? [],
  );
}
