import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { measure, race, report, type Contender } from './measure';
import { demand, USUAL_SIZE, type Scenario } from './scenario';
import { emptyFolder, MODULES, NX, remove, workspace, write } from './site';

export const LIVE = {
  provider: 'postgres',
  source: { connection: '${DATABASE_URL}' },
};

const OURS = `
const { mkdirSync, writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { importDatabase, renderEntities } = require('schema/api');
importDatabase('schema.config.json').then((model) => {
  const files = renderEntities(model);
  for (const folder of new Set(files.map(({ path }) => dirname('out/' + path)))) mkdirSync(folder, { recursive: true });
  for (const { path, content } of files) writeFileSync('out/' + path, content);
});`;

const MIKRO_ORM = `
const { MikroORM } = require('@mikro-orm/postgresql');
const { EntityGenerator } = require('@mikro-orm/entity-generator');
MikroORM.init({ clientUrl: process.env.DATABASE_URL, discovery: { warnWhenNoEntities: false }, extensions: [EntityGenerator] })
  .then(async (orm) => { await orm.entityGenerator.generate({ save: true, path: 'out' }); await orm.close(); });`;

const PRISMA = `
generator client {
  provider = "prisma-client"
  output = "out"
}
datasource db {
  provider = "postgresql"
  schemas = ["sales", "billing", "crm", "inventory", "hr", "shipping", "support", "finance", "catalog", "audit"]
}`;

/** Each writes TypeScript for the database to `out` in a folder of its own. */
function generators(
  url: string,
  size: number,
): [ours: Contender, kysely: Contender, ...others: Contender[]] {
  const contender = (
    name: string,
    command: string[],
    files: Record<string, string | object> = {},
  ): Contender => {
    const cwd = emptyFolder(`live-${name.replace(/\W+/g, '-')}`);
    return {
      name,
      command,
      cwd,
      env: { DATABASE_URL: url },
      prepare: () => {
        remove(cwd, 'out');
        write(cwd, Object.entries(files));
      },
      check: () => {
        demandLastTable(join(cwd, 'out'), size);
      },
    };
  };
  const prisma = join(MODULES, '.bin/prisma');
  return [
    contender('schema/api', [process.execPath, 'run.cjs'], {
      'run.cjs': OURS,
      'schema.config.json': LIVE,
    }),
    contender('kysely-codegen', [
      join(MODULES, '.bin/kysely-codegen'),
      '--dialect=postgres',
      '--out-file=out/index.ts',
    ]),
    contender('MikroORM', [process.execPath, 'run.cjs'], {
      'run.cjs': MIKRO_ORM,
    }),
    // It needs gigabytes at this size already.
    ...(size <= USUAL_SIZE
      ? [
          contender(
            'Prisma',
            [
              'sh',
              '-c',
              '"$0" db pull --url "$DATABASE_URL" && "$0" generate',
              prisma,
            ],
            { 'schema.prisma': PRISMA },
          ),
        ]
      : []),
  ];
}

function demandLastTable(folder: string, size: number): void {
  const name = new RegExp(`[a-z]_?${size}\\b`);
  demand(
    globSync('**/*.ts', { cwd: folder, absolute: true }).some((file) =>
      name.test(readFileSync(file, 'utf8')),
    ),
    `${folder} lacks the last table.`,
  );
}

export const live: Scenario = async ({ sizes, runs, only, database }) => {
  const root = workspace('live-nx', 'entities', LIVE);
  const output = join(root, 'libs/db-entities/src/generated');
  for (const size of sizes) {
    const url = await database(size);
    const [ours, ...peers] = generators(url, size);
    const throughNx: Contender = {
      name: 'nx run db-entities:generate',
      command: [...NX, 'run', 'db-entities:generate', '--skip-nx-cache'],
      cwd: root,
      env: { DATABASE_URL: url },
      prepare: () => {
        remove(output);
        remove(root, 'apps/db/.schema');
      },
      check: () => {
        demandLastTable(output, size);
      },
    };
    report(
      `Live PostgreSQL to TypeScript, ${size} tables`,
      race(
        [ours, throughNx, ...peers].filter(({ name }) => only.test(name)),
        runs,
      ),
    );
  }
};

export const tsc: Scenario = async ({ runs, database }) => {
  const [ours, peer] = generators(await database(USUAL_SIZE), USUAL_SIZE);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
  };
  const checks = [peer, ours].map((generator): Contender => {
    measure(generator);
    const { name, cwd } = generator;
    write(cwd, [['tsconfig.json', { compilerOptions, include: ['out'] }]]);
    return { name, cwd, command: [join(MODULES, '.bin/tsc')] };
  });
  report(`tsc on the output for ${USUAL_SIZE} tables`, race(checks, runs));
};
