import { join } from 'node:path';
import { startApi } from '../start-api';
import { connected } from './databases';
import { LIVE } from './generators';
import { measure, median, ratioOf } from './measure';
import { demand, type Scenario } from './scenario';
import { ENV, MODULES, NX, run, workspace, write } from './site';

const TABLE = `
  CREATE TABLE IF NOT EXISTS public.widgets (id int PRIMARY KEY, code text NOT NULL, amount numeric(12,2) NOT NULL, is_active boolean NOT NULL, created_at timestamptz NOT NULL);
  INSERT INTO public.widgets SELECT n, 'w' || n, n, true, now() FROM generate_series(1, 1000) n`;

const BY_HAND = `
const pool = new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL });
const app = require('fastify')();
app.get('/api/widgets/:id', async ({ params }, reply) => {
  const { rows } = await pool.query('SELECT id, code, amount, is_active AS "isActive", created_at AS "createdAt" FROM widgets WHERE id = $1', [params.id]);
  return rows[0] ?? reply.code(404).send();
});
app.listen({ host: '127.0.0.1', port: 0 }).then((address) => console.log('Listening on ' + address));`;

const TOKEN = 'bench';

export const http: Scenario = async ({ runs, database }) => {
  const url = await database(0);
  await connected(url, (client) =>
    client.query(`${TABLE} ON CONFLICT DO NOTHING`),
  );
  const cwd = workspace('http', 'controllers', LIVE);
  run(cwd, [...NX, 'run', 'db-api:build'], { DATABASE_URL: url });
  // Neither logs its requests.
  const settings = `Object.assign(process.env, ${JSON.stringify({ DATABASE_URL: url, API_TOKEN: TOKEN, LOG_LEVEL: 'warn' })});`;
  write(cwd, [
    ['by-hand.cjs', BY_HAND],
    ['settings.cjs', settings],
  ]);

  const servers = await Promise.all(
    ['by-hand.cjs', 'apps/db-api/dist/main.mjs'].map((file) =>
      startApi(['-r', './settings.cjs', file], cwd, ENV),
    ),
  );
  try {
    const load = (address: string, seconds: number): number => {
      const { output } = measure({
        name: 'autocannon',
        cwd,
        command: [
          join(MODULES, '.bin/autocannon'),
          '--json',
          '-c',
          '20',
          '-d',
          String(seconds),
          '-H',
          `authorization=Bearer ${TOKEN}`,
          `${address}/api/widgets/500`,
        ],
      });
      const { requests, non2xx, errors } = JSON.parse(
        output.slice(0, output.indexOf('\n')),
      ) as { requests: { average: number }; non2xx: number; errors: number };
      demand(non2xx + errors === 0, 'Some requests failed.');
      return requests.average;
    };
    for (const server of servers) load(server.url, 3);
    const rounds = Array.from({ length: runs * 3 }, () =>
      servers.map((server) => load(server.url, 3)),
    );
    const [byHand = [], ours = []] = servers.map((_server, index) =>
      rounds.flatMap((round) => round[index] ?? []),
    );
    console.log(
      `\nGet by key, 20 connections\n  Fastify and pg by hand  ${median(byHand).toFixed(0)} a second\n  generated API           ${median(ours).toFixed(0)} a second, ×${ratioOf(ours, byHand).toFixed(2)}`,
    );
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
};
