import { STAGES } from '@nx-schema/config';
import type { Model } from '@nx-schema/model';
import {
  dac,
  generateCode,
  importProject,
  importSql,
  MSSQL,
  tempFolder,
  zipOf,
} from '@nx-schema/testing';
import fc from 'fast-check';
import { createSqlPlan, renderDeployScript, renderStage } from '.';

const PIECES = [
  '"',
  "'",
  '`',
  ']',
  '[',
  '${',
  '$$',
  '$body$',
  '\\',
  '*/',
  '/*',
  '--',
  '\n',
  '\nGO\n',
  '\u2028',
  '../',
  '..\\',
  '/',
  '.',
  ';',
  ':',
  '%',
  ' ',
  'é',
  '顾',
  'a',
  'CON',
  '__proto__',
];
const SETTINGS = { procedures: { crud: true } };

const odd = fc.string({
  unit: fc.constantFrom(...PIECES),
  minLength: 1,
  maxLength: 4,
});
/** Each name ends in its number, so that no two are one to an engine that ignores case. */
const samples = (seed: number, numRuns: number) =>
  fc
    .sample(fc.array(odd, { minLength: 7, maxLength: 7 }), { seed, numRuns })
    .map((names, run) => {
      const [schema, parent, child, key, link, note, text] = names.map(
        (name, index) => `${name}${run}${index}`,
      ) as [string, string, string, string, string, string, string];
      return { schema, parent, child, key, link, note, text };
    });
const literal = (value: string) => `'${value.replaceAll("'", "''")}'`;
const bracket = (...parts: string[]) =>
  parts.map((part) => `[${part.replaceAll(']', ']]')}]`).join('.');
const quote = (...parts: string[]) =>
  parts.map((part) => `"${part.replaceAll('"', '""')}"`).join('.');

function expectSafePaths(paths: string[]) {
  expect(paths.length).toBeGreaterThan(0);
  expect(
    paths.filter(
      (path) =>
        !/^([\p{L}\p{N}\p{M}_%~-][\p{L}\p{N}\p{M}_%~.-]*\/?)+$/u.test(path) ||
        /(^|\/)con(\.|\/)/i.test(path),
    ),
  ).toEqual([]);
  expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(
    paths.length,
  );
}

function expectSoundOutput(model: Model) {
  const plan = createSqlPlan(model, SETTINGS);
  for (const stage of STAGES)
    expectSafePaths(renderStage(stage, plan).map(({ path }) => path));
  const code = generateCode(model);
  expectSafePaths(Object.keys(code.files));
  expect(code.typeErrors()).toEqual([]);
  return renderDeployScript(plan)!;
}

it('writes PostgreSQL that runs and cascades, whatever the names, defaults and comments', async () => {
  const cases = samples(5, 12);
  const sql = cases
    .map(
      ({ schema, parent, child, key, link, note, text }) => `
    CREATE SCHEMA ${quote(schema)};
    CREATE TABLE ${quote(schema, parent)} (${quote(key)} int PRIMARY KEY, ${quote(note)} text NOT NULL DEFAULT ${literal(text)}, deleted_at timestamptz);
    CREATE TABLE ${quote(schema, child)} (id int PRIMARY KEY, ${quote(link)} int REFERENCES ${quote(schema, parent)}, deleted_at timestamptz);
    COMMENT ON TABLE ${quote(schema, parent)} IS ${literal(text)};`,
    )
    .join('');
  const { model, db } = await importSql(sql);
  await db.exec(expectSoundOutput(model));
  for (const { schema, parent, child, key, note, text } of cases) {
    await db.exec(`INSERT INTO ${quote(schema, parent)} (${quote(key)}) VALUES (1); INSERT INTO ${quote(schema, child)} VALUES (1, 1);
      UPDATE ${quote(schema, parent)} SET deleted_at = now()`);
    const { rows } = await db.query(
      `SELECT p.${quote(note)} AS note FROM ${quote(schema, parent)} p JOIN ${quote(schema, child)} USING (deleted_at)`,
    );
    expect(rows).toEqual([{ note: text }]);
  }
});

it('writes T-SQL that reads back as no change, whatever the names and defaults', async () => {
  // In a script, that is a variable of DbUp's.
  const sql = samples(6, 16)
    .filter(
      (names) => !/\$\w+\$/.test(names.schema + names.parent + names.child),
    )
    .map(
      ({ schema, parent, child, key, link, note, text }) => `
CREATE SCHEMA ${bracket(schema)}
GO
CREATE TABLE ${bracket(schema, parent)} (${bracket(key)} int PRIMARY KEY, ${bracket(note)} nvarchar(99) NOT NULL DEFAULT N${literal(text)}, deleted_at datetime2);
CREATE TABLE ${bracket(schema, child)} (id int PRIMARY KEY, ${bracket(link)} int REFERENCES ${bracket(schema, parent)}, deleted_at datetime2)
GO`,
    )
    .join('');
  const { model } = await importSql(sql, MSSQL);
  const again = await importSql(
    { '1.sql': sql, '2.sql': expectSoundOutput(model) },
    MSSQL,
  );
  expect(again.model).toEqual(model);
});

it("keeps a package's names as they are, and out of paths and code", async () => {
  const xml = (name: string) =>
    name.replace(/["<&\n]/g, (char) => `&#${char.charCodeAt(0)};`);
  const cases = samples(7, 20);
  const tables = cases.map(({ schema, parent, key }) =>
    dac.table(
      xml(bracket(schema, parent)),
      dac.column(xml(bracket(schema, parent, key)), '[int]'),
    ),
  );
  const { model } = await importProject(
    tempFolder({
      'schema.config.json': { ...MSSQL, source: { dacpac: 'a.dacpac' } },
      'a.dacpac': await zipOf({ 'model.xml': dac.model(tables) }),
    }),
  );
  expect(
    model.tables
      .map(({ schema, name, columns }) => [schema, name, columns[0]!.name])
      .sort(),
  ).toEqual(
    cases.map(({ schema, parent, key }) => [schema, parent, key]).sort(),
  );
  const code = generateCode(model);
  expectSafePaths(Object.keys(code.files));
  expect(code.typeErrors()).toEqual([]);
});

it('keeps the names that a config gives out of paths and code', async () => {
  const cases = samples(8, 15);
  const { model } = await importSql(
    cases
      .map(
        (_names, index) =>
          `CREATE SCHEMA s${index}\nGO\nCREATE TABLE s${index}.t (id int PRIMARY KEY, c int)\nGO\n`,
      )
      .join(''),
    MSSQL,
  );
  const renames = (suffix: string, part: 'schema' | 'parent' | 'key') =>
    Object.fromEntries(
      cases.map((names, index) => [`s${index}${suffix}`, names[part]]),
    );
  const code = generateCode(model, {
    naming: {
      schemas: renames('', 'schema'),
      tables: renames('.t', 'parent'),
      columns: renames('.t.c', 'key'),
    },
  });
  expectSafePaths(Object.keys(code.files));
  expect(code.typeErrors()).toEqual([]);
});
