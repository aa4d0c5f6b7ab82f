import { Client } from 'pg';
import { synthesize } from './synth';

/** The URL of a database with the synthetic schema of this size. One that the server has already is used again. */
export async function syntheticDatabase(
  serverUrl: string,
  size: number,
): Promise<string> {
  const [name, unfinished] = [`bench_${size}`, 'bench_unfinished'];
  const urlOf = (database: string): string =>
    Object.assign(new URL(serverUrl), { pathname: database }).href;
  await connected(serverUrl, async (server) => {
    const { rowCount } = await server.query(
      'SELECT FROM pg_database WHERE datname = $1',
      [name],
    );
    if (rowCount) return;
    await server.query(`DROP DATABASE IF EXISTS ${unfinished}`);
    await server.query(`CREATE DATABASE ${unfinished}`);
    await connected(urlOf(unfinished), async (client) => {
      for (const sql of synthesize('postgres', size).values())
        await client.query(sql);
      await client.query('VACUUM ANALYZE');
    });
    await server.query(`ALTER DATABASE ${unfinished} RENAME TO ${name}`);
  });
  return urlOf(name);
}

export async function connected(
  url: string,
  use: (client: Client) => Promise<unknown>,
): Promise<void> {
  const client = new Client(url);
  await client.connect();
  try {
    await use(client);
  } finally {
    await client.end();
  }
}
