import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { errorOf, REPO_ROOT, tempFolder } from '@nx-schema/testing';
import { defineModel, loadSettings, render, renderEntities } from './index';

/** Through the built package in a process of its own, worker thread included. */
function runScript(sql: string, settings: object = {}) {
  const folder = tempFolder({
    'schema.config.json': {
      provider: 'postgres',
      source: { sql: ['a.sql'] },
      ...settings,
    },
    'a.sql': sql,
  });
  const script = `
    import { importDatabase, renderEntities, SchemaError } from 'schema/api';
    try {
      const model = await importDatabase(process.argv[1], { onWarning: ({ code }) => console.log(code) });
      for (const { path } of renderEntities(model, { naming: { uncountableWords: ['boxes'] } })) console.log(path);
    } catch (error) {
      console.log(error instanceof SchemaError, error.message);
    }`;
  const args = [
    '--input-type=module',
    '--eval',
    script,
    join(folder, 'schema.config.json'),
  ];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, {
    cwd: REPO_ROOT,
    encoding: 'utf8',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

it('imports and renders with no Nx workspace', () => {
  const lines = runScript(
    'CREATE EXTENSION vector; CREATE EXTENSION postgis; CREATE TABLE boxes (v vector(3));',
  ).split('\n');
  expect(lines.filter((line) => line.startsWith('NXS'))).toEqual(['NXS204']);
  expect(lines).toEqual(
    expect.arrayContaining(['index.ts', 'public/boxes.ts']),
  );
});

it('stops a script that never ends, and says where', () => {
  expect(
    runScript('\nDO $$ BEGIN LOOP END LOOP; END $$;', { timeoutSeconds: 1 }),
  ).toMatch(/^true a.sql:2:1: error NXS202 .* after 1 s/);
});

it('gives no model from an engine that has crashed', () => {
  const sql =
    "CREATE FUNCTION f() RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN f(); END';\nSELECT f();\nCREATE TABLE t ();";
  expect(runScript(sql)).toMatch(/^true a.sql:2:1: error NXS201/);
});

const DRAFT = {
  provider: 'postgres' as const,
  tables: [
    {
      name: 'cups',
      primaryKey: { columns: ['id'] },
      columns: [
        { name: 'id', type: 'bigint' },
        { name: 'tags', type: 'varchar(9)[]', nullable: true },
      ],
    },
    {
      name: 'sips',
      columns: [{ name: 'cup_id', type: 'bigint' }],
      foreignKeys: [
        { columns: ['cup_id'], references: { table: 'cups', columns: ['id'] } },
      ],
    },
  ],
};

it('renders a model that is built in memory', async () => {
  const model = defineModel(DRAFT);
  expect(model.tables[0]!.columns[1]!.dataType).toEqual({
    kind: 'string',
    name: 'varchar',
    length: 9,
    arrayDimensions: 1,
  });
  expect(renderEntities(DRAFT)).toEqual(await render('entities', model));
  const files = await render('repositories', model, {
    importPaths: { entities: '@acme/rows' },
  });
  expect(files.find(({ path }) => path === 'public/cup.ts')!.content).toMatch(
    /from '@acme\/rows'[^]*sips: \{ many: SipShape/,
  );
  expect(
    await errorOf(render('entities', model, { nameing: {} } as object)),
  ).toContain('The nearest valid key is "naming"');
  expect(() =>
    defineModel({ ...DRAFT, tables: DRAFT.tables.slice(1) }),
  ).toThrow('names public.cups.id, which does not exist');
  expect(() =>
    defineModel({
      provider: 'mysql',
      tables: [{ name: 'a', columns: [{ name: 'b', type: 'point' }] }],
    }),
  ).toThrow('Give it a "dataType" too.');
});

it("renders by a project's settings, and loads Handlebars and ts-morph only for them", () => {
  const folder = tempFolder({
    'schema.config.json': {
      provider: 'postgres',
      hooks: 'hooks.ts',
      naming: { tables: { cups: 'Mug' } },
    },
    'efcpt-config.json': { tables: [{ name: 'public.sips', exclude: true }] },
    'hooks.ts':
      "export function editFile(file, { path }) {\n  if (path.endsWith('.list.ts')) file.addStatements('// seen');\n}",
    'templates/entities/each-table/list.ts.hbs': '// {{names.row}}',
  });
  expect(loadSettings(join(folder, 'schema.config.json')).naming).toMatchObject(
    { tables: { cups: 'Mug' } },
  );
  const script = `
    const { loadSettings, render } = require('schema/api');
    const heavy = () => ['handlebars', 'ts-morph'].filter((name) => Object.keys(require.cache).some((file) => file.includes(name)));
    (async () => {
      await render('entities', ${JSON.stringify(DRAFT)});
      const before = heavy();
      const files = await render('entities', ${JSON.stringify(DRAFT)}, loadSettings(process.argv[1]));
      console.log(JSON.stringify([before, heavy(), files.filter(({ path }) => path.includes('.list'))]));
    })();`;
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--eval', script, join(folder, 'schema.config.json')],
    { cwd: REPO_ROOT, encoding: 'utf8' },
  );
  expect([stderr, JSON.parse(stdout || '0')]).toEqual([
    '',
    [
      [],
      ['handlebars', 'ts-morph'],
      [
        {
          path: 'public/mug.list.ts',
          content: expect.stringMatching(/\/\/ Mug\n\/\/ seen/),
        },
      ],
    ],
  ]);
});
