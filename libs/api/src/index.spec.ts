import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { REPO_ROOT, tempFolder } from '@nx-schema/testing';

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
