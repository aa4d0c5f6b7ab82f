import { PostgresDialect, type Dialect, type PostgresPoolClient } from 'kysely';
import { Pool, type PoolClient, type PoolConfig } from 'pg';
import { DatabaseUnavailableError } from '../errors.js';
import { LOOKUP, Lookups } from './lookups.js';
import { translateError } from './translate-error.js';
import { ValueParsers } from './value-parsers.js';

/** A connection URL, or any options of a `pg` pool. */
export type Connection = string | PoolConfig;

/**
 * A dialect whose values match the generated types, in repositories and in
 * plain Kysely queries alike. It changes none of `pg`'s global settings.
 */
export function createDialect(connection: Connection): Dialect {
  const parsers = new ValueParsers();
  const lookups = new Lookups();
  const config =
    typeof connection === 'string'
      ? { connectionString: connection }
      : connection;
  const pool = new Pool({
    connectionTimeoutMillis: 10_000,
    ...config,
    types: { getTypeParser: (id: number) => parsers.parserFor(id) },
  });
  const prepared = new WeakMap<PoolClient, PostgresPoolClient>();
  // A lost connection fails its query and leaves the pool. Unheard, the same
  // event would also end the process.
  const ignore = (): undefined => undefined;
  pool.on('error', ignore);
  pool.on('connect', (client) => client.on('error', ignore));

  async function connect(): Promise<PostgresPoolClient> {
    let client: PoolClient | undefined;
    try {
      client = await pool.connect();
      const ready =
        prepared.get(client) ?? (await prepare(client, parsers, lookups));
      prepared.set(client, ready);
      return ready;
    } catch (cause) {
      client?.release(true);
      throw new DatabaseUnavailableError({ cause });
    }
  }

  return new PostgresDialect({ pool: { connect, end: () => pool.end() } });
}

async function prepare(
  client: PoolClient,
  parsers: ValueParsers,
  lookups: Lookups,
): Promise<PostgresPoolClient> {
  await parsers.prepare(client);
  const query = async (text: string, values: unknown[]): Promise<unknown> => {
    try {
      return await (text.startsWith(LOOKUP)
        ? lookups.run(client, text, values)
        : client.query(text, values));
    } catch (error) {
      throw translateError(error);
    }
  };
  return {
    query: query as unknown as PostgresPoolClient['query'],
    release: () => {
      client.release();
    },
  };
}
