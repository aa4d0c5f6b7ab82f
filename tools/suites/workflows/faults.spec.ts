import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  watch,
  writeFileSync,
  mkdirSync,
} from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '@nx-schema/testing';
import { globSync } from 'tinyglobby';

const GENERATED = 'libs/db-entities/src/generated';
const schemaWith = (column: string) =>
  Array.from(
    { length: 400 },
    (_, index) => `CREATE TABLE t${index} (id int PRIMARY KEY, ${column} int)`,
  ).join('\n');

// The real executors, with no Nx in between to take the signal or the limit in their place.
const RUN = `
const [executor, projectName, uid] = process.argv.slice(2);
const run = require('./node_modules/schema/dist/' + executor + '-executor.js').default;
if (uid) process.setuid(Number(uid));
const projects = { db: { root: 'apps/db' }, 'db-entities': { root: 'libs/db-entities' } };
run({}, { root: process.cwd(), projectName, projectsConfigurations: { projects } }).then(({ success }) => { process.exitCode = success ? 0 : 1; });`;

let workspace: Workspace;
const versions: Record<string, Map<string, string>> = {};

const contents = () => {
  const cwd = workspace.path(GENERATED);
  return new Map(
    globSync('**', { cwd })
      .sort()
      .map((file) => [file, readFileSync(join(cwd, file), 'utf8')]),
  );
};
const GENERATE = ['run.cjs', 'generate', 'db-entities'];
const generate = () => workspace.run('node', ...GENERATE);
const start = () =>
  spawn('node', GENERATE, {
    cwd: workspace.root,
    env: workspace.env,
    stdio: 'ignore',
  });
const analyse = (column: string) => {
  workspace.write({ 'apps/db/sql/schema.sql': schemaWith(column) });
  return workspace.run('node', 'run.cjs', 'analyse', 'db');
};
const halfWritten = () =>
  [...contents()].filter(
    ([file, text]) =>
      file.endsWith('.ts') &&
      !Object.values(versions).some((whole) => whole.get(file) === text),
  );

beforeAll(() => {
  workspace = Workspace.linked({
    'run.cjs': RUN,
    'apps/db/schema.config.json': {
      provider: 'mssql',
      source: { sql: ['sql'] },
    },
    'apps/db/sql/schema.sql': 'CREATE TABLE t0 (id int PRIMARY KEY)',
  });
  workspace.nx('g', 'schema:entities', '--skipInstall');
  for (const column of ['a', 'b']) {
    analyse(column);
    generate();
    versions[column] = contents();
  }
});

it('leaves whole files when it is killed, and the next run repairs the rest', async () => {
  analyse('a');
  const child = start();
  const watcher = watch(workspace.path(`${GENERATED}/dbo`), () =>
    child.kill('SIGKILL'),
  );
  await once(child, 'exit');
  watcher.close();
  expect(halfWritten()).toEqual([]);

  // Wherever the signal has met it, this is the worst that it can leave.
  workspace.write({
    [`${GENERATED}/dbo/t1.ts.${child.pid!}.nx-schema-tmp`]: '// Gene',
  });
  rmSync(workspace.path(`${GENERATED}/dbo/t1.ts`));
  generate();
  expect(contents()).toEqual(versions.a);
});

it('names the cause when no more can be written, and keeps what was there', () => {
  analyse('b');
  const { ok, output } = workspace.attempt(
    'sh',
    '-c',
    `ulimit -f 1; exec node ${GENERATE.join(' ')}`,
  );
  expect([ok, output]).toEqual([
    false,
    expect.stringMatching(/cannot be changed: EFBIG.*free space/),
  ]);
  expect(halfWritten()).toEqual([]);
  expect([...contents().keys()]).toEqual([...versions.b!.keys()]);
  generate();
  expect(contents()).toEqual(versions.b);
});

it('names the cause in a read-only folder', () => {
  analyse('a');
  const folder = workspace.path(`${GENERATED}/dbo`);
  chmodSync(workspace.root, 0o755);
  chmodSync(folder, 0o555);
  // Root may write anywhere.
  const { ok, output } = workspace.attempt(
    'node',
    ...GENERATE,
    ...(process.getuid?.() === 0 ? ['65534'] : []),
  );
  chmodSync(folder, 0o755);
  expect([ok, output]).toEqual([
    false,
    expect.stringMatching(/cannot be changed: EACCES.*permissions/),
  ]);
  expect(contents()).toEqual(versions.b);
  generate();
  expect(contents()).toEqual(versions.a);
});

it('lets runs at the same time all succeed', async () => {
  analyse('b');
  for (let index = 0; index < 300; index++)
    workspace.write({
      [`${GENERATED}/gone${index % 30}/t${index}.ts`]:
        versions.a!.get('dbo/t1.ts')!,
    });
  const exits = await Promise.all(
    [start(), start(), start()].map((child) => once(child, 'exit')),
  );
  expect(exits.map(([code]) => code)).toEqual([0, 0, 0]);
  expect(contents()).toEqual(versions.b);
});

it('reads added migrations from a checkpoint as it would from the start', () => {
  const folder = workspace.path('node_modules/.cache/nx-schema');
  rmSync(folder, { force: true, recursive: true });
  mkdirSync(folder, { recursive: true });
  workspace.write({
    'apps/db/schema.config.json': {
      provider: 'postgres',
      source: { sql: ['steps'] },
    },
    'apps/db/steps/1_a.sql':
      'CREATE EXTENSION citext; CREATE EXTENSION postgis;\n-- @description Cups\nCREATE TABLE cups (id serial PRIMARY KEY, name citext, at geometry);',
    'apps/db/steps/2_b.sql':
      "ALTER TABLE cups ADD ml int; CREATE FUNCTION link() RETURNS text LANGUAGE sql AS $$ SELECT 'password=hunter2' $$;",
    'apps/db/steps/3_c.sql': 'CREATE TABLE sips (cup int REFERENCES cups);',
  });
  const read = () => {
    workspace.remove('apps/db/.schema');
    workspace.run('node', 'run.cjs', 'analyse', 'db');
    return ['model', 'positions', 'diagnostics'].map((name) =>
      workspace.json(`apps/db/.schema/${name}.json`),
    );
  };
  read();
  const file = join(folder, readdirSync(folder)[0]!);
  const written = statSync(file).mtimeMs;
  expect(readFileSync(file).includes('hunter2')).toBe(false);

  workspace.write({
    'apps/db/steps/4_d.sql':
      'ALTER TABLE cups ADD area geometry, ADD nick citext;',
  });
  const resumed = read();
  expect(statSync(file).mtimeMs).toBe(written);
  writeFileSync(file, readFileSync(file).fill(1, 9000, 9999));
  expect(read()).toEqual(resumed);
  expect(resumed[0].tables[0]).toMatchObject({
    comment: 'Cups',
    columns: { length: 6 },
  });

  workspace.edit('apps/db/steps/1_a.sql', (text) =>
    text.replace('name citext', 'title citext'),
  );
  expect(read()[0].tables[0].columns[1].name).toBe('title');
  expect(existsSync(`${file}.tmp`)).toBe(false);
});
