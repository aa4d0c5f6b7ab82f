// npm run bench -- [scenario…] [--sizes=100,1000] [--runs=3] [--only=regex]
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { startPostgres } from '../servers/postgres';
import { installUnless, type TestServer } from '../servers/server';
import { syntheticDatabase } from './databases';
import { migration, tsql } from './files';
import { http } from './http';
import { live, tsc } from './live';
import { GNU_TIME } from './measure';
import { stages, unchanged } from './nx';
import type { Scenario } from './scenario';
import { install } from './site';

const SCENARIOS = new Map<string, Scenario>(
  Object.entries({ live, tsql, unchanged, migration, stages, tsc, http }),
);

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      sizes: { type: 'string', default: '100,1000,10000' },
      runs: { type: 'string', default: '3' },
      only: { type: 'string', default: '' },
    },
  });
  const unknown = positionals.find((name) => !SCENARIOS.has(name));
  if (unknown)
    throw new Error(
      `There is no scenario ${unknown}. They are ${[...SCENARIOS.keys()].join(', ')}.`,
    );

  installUnless([GNU_TIME], ['time']);
  install();
  console.log(
    `Node ${process.version}, ${availableParallelism()} cores, medians of at least ${values.runs} runs`,
  );
  let server: TestServer | undefined;
  const serverUrl = async (): Promise<string> =>
    process.env.NX_SCHEMA_TEST_POSTGRES ??
    (server ??= await startPostgres()).url;
  try {
    for (const [name, scenario] of SCENARIOS)
      if (positionals.length === 0 || positionals.includes(name))
        await scenario({
          sizes: values.sizes.split(',').map(Number),
          runs: Number(values.runs),
          only: new RegExp(values.only),
          database: async (size) => syntheticDatabase(await serverUrl(), size),
        });
  } finally {
    await server?.stop();
  }
}

void main();
