import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import {
  dac,
  REPO_ROOT,
  tempFolder,
  zipOf,
  type Files,
} from '@nx-schema/testing';

const IMPORT = `require(${JSON.stringify(join(REPO_ROOT, 'dist/api.js'))}).importDatabase('schema.config.json').catch((error) => console.log(error.name, error.message))`;

/** In a process that would die of what the limit is there to stop. */
function refusalOf(files: Files, prepare?: (folder: string) => void) {
  const cwd = tempFolder(files);
  prepare?.(cwd);
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=512', '-e', IMPORT],
    { cwd, encoding: 'utf8' },
  );
  return stdout + stderr.slice(0, 500);
}

const source = (provider: string, source: object) => ({
  'schema.config.json': { provider, source },
});
const series = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));
const chain = (count: number, text: (next: string) => string) => ({
  ...Object.fromEntries(
    series(count, (index) => text(`f${index + 1}.sql`)).map((sql, index) => [
      `f${index}.sql`,
      sql,
    ]),
  ),
  [`f${count}.sql`]: 'SELECT 1;',
});
const first = { sql: ['f0.sql'] };

it.each<[string, Files, RegExp]>([
  [
    'psql includes that double',
    {
      ...source('postgres', first),
      ...chain(40, (next) => `\\ir ${next}\n\\ir ${next}\n`),
    },
    /limit of 16 MiB/,
  ],
  [
    'SQLCMD includes that double',
    {
      ...source('mssql', first),
      ...chain(40, (next) => `:r ${next}\n:r ${next}\n`),
    },
    /limit of 16 MiB/,
  ],
  [
    'psql includes that go deep',
    { ...source('postgres', first), ...chain(250, (next) => `\\ir ${next}\n`) },
    /limit of 200/,
  ],
  [
    'SQLCMD includes that go deep',
    { ...source('mssql', first), ...chain(250, (next) => `:r ${next}\n`) },
    /limit of 200/,
  ],
  [
    'a SQLCMD variable that doubles',
    {
      ...source('mssql', first),
      'f0.sql': `:setvar a x\n${':setvar a $(a)$(a)\n'.repeat(60)}`,
    },
    /limit of 16 MiB/,
  ],
  [
    'a psql variable that is used over and over',
    {
      ...source('postgres', first),
      'f0.sql': `\\set a ${'x'.repeat(1e5)}\nSELECT ${':a,'.repeat(1e5)} 1;`,
    },
    /limit of 16 MiB/,
  ],
  [
    'a property that doubles',
    {
      ...source('mssql', { sqlproj: 'a.sqlproj' }),
      'a.sqlproj': `<Project><PropertyGroup><A>x</A>${'<A>$(A)$(A)</A>'.repeat(60)}</PropertyGroup></Project>`,
    },
    /limit of 1 MiB/,
  ],
  [
    'a .env that doubles',
    {
      ...source('postgres', { connection: '${V0}' }),
      '.env': `${series(60, (index) => `V${index}=\${V${index + 1}}\${V${index + 1}}`).join('\n')}\nV60=${'x'.repeat(99)}`,
    },
    /limit of 1 MiB/,
  ],
  [
    'deep JSON',
    { 'schema.config.json': `{ "naming": ${'['.repeat(1e5)}` },
    /limit of 200/,
  ],
])('refuses %s', (_name, files, limit) => {
  expect(refusalOf(files)).toMatch(
    new RegExp(`^SchemaError .*${limit.source}`),
  );
});

it.each([
  ['f0.sql', /500 MiB/],
  ['schema.config.json', /32 MiB/],
])('refuses a huge %s without reading it', (file, limit) => {
  const grow = (folder: string) => {
    truncateSync(join(folder, file), 2 ** 30);
  };
  expect(refusalOf({ ...source('mssql', first), 'f0.sql': '' }, grow)).toMatch(
    limit,
  );
});

it('refuses a package that unpacks to far more than a model does', async () => {
  const bomb = await zipOf({ 'model.xml': dac.model([' '.repeat(2 ** 25)]) });
  expect(
    refusalOf({ ...source('mssql', { dacpac: 'a.dacpac' }), 'a.dacpac': bomb }),
  ).toMatch(/^SchemaError .*200 times/);
});
