import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { catalogQueries } from '../../libs/providers/src/postgres/catalog/queries';
import type { Contender } from './measure';
import { demand } from './scenario';
import { emptyFolder, MODULES, remove, write } from './site';

export const LIVE = {
  provider: 'postgres',
  source: { connection: '${DATABASE_URL}' },
};

const scriptFor = (render: string): string => `
const { mkdirSync, writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { importDatabase, render, renderEntities } = require('schema/api');
importDatabase('schema.config.json').then(async (model) => {
  const files = ${render};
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

/** What is left with no model, no names and no types: the least that our queries allow. */
const BARE = `
const { mkdirSync, writeFileSync } = require('node:fs');
const client = new (require('pg').Client)(process.env.DATABASE_URL);
client.connect().then(async () => {
  const rows = {};
  await client.query('SET jit = off');
  for (const [name, sql] of Object.entries(require('./queries.json'))) rows[name] = (await client.query(sql)).rows;
  const lines = new Map(rows.relations.map(({ id }) => [id, []]));
  for (const { relationId, name } of rows.columns) lines.get(relationId)?.push(name + ': unknown;');
  mkdirSync('out');
  for (const { id, name } of rows.relations) writeFileSync('out/' + name + '.ts', 'export interface ' + name + ' {' + lines.get(id).join('') + '}');
  await client.end();
});`;

const NODE = [process.execPath, 'run.cjs'];
const BIN = join(MODULES, '.bin');

const GENERATORS = {
  'schema/api': {
    command: NODE,
    files: {
      'run.cjs': scriptFor('renderEntities(model)'),
      'schema.config.json': LIVE,
    },
  },
  'schema/api, table types only': {
    command: NODE,
    files: {
      'run.cjs': scriptFor(
        "await render('entities', model, { templates: 'templates' })",
      ),
      'schema.config.json': LIVE,
      'templates/entities/entity.hbs':
        '{{imports}}\n\n{{> declaration columns}}\n',
    },
  },
  'bare script': {
    command: NODE,
    files: { 'run.cjs': BARE, 'queries.json': catalogQueries(150_000) },
  },
  'kysely-codegen': {
    command: [
      join(BIN, 'kysely-codegen'),
      '--dialect=postgres',
      '--out-file=out/index.ts',
    ],
    files: {},
  },
  MikroORM: { command: NODE, files: { 'run.cjs': MIKRO_ORM } },
  Prisma: {
    command: [
      'sh',
      '-c',
      '"$0" db pull --url "$DATABASE_URL" && "$0" generate',
      join(BIN, 'prisma'),
    ],
    files: { 'schema.prisma': PRISMA },
  },
};

export type GeneratorName = keyof typeof GENERATORS;

/** It writes TypeScript for the database to `out`, in a folder of its own. */
export function generator(
  name: GeneratorName,
  url: string,
  size: number,
): Contender {
  const { command, files } = GENERATORS[name];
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
}

export function demandLastTable(folder: string, size: number): void {
  const name = new RegExp(`[a-z]_?${size}\\b`);
  demand(
    globSync('**/*.ts', { cwd: folder, absolute: true }).some((file) =>
      name.test(readFileSync(file, 'utf8')),
    ),
    `${folder} lacks the last table.`,
  );
}
