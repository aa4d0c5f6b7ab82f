import sarifSchema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import { Workspace } from '@nx-schema/testing';
import Ajv from 'ajv-draft-04';

const SQL = 'apps/db/my schema.sql';
const CONFIG = {
  provider: 'mssql',
  database: 'Café',
  validation: { module: '../../tools/rules.ts' },
  documentation: { includeIndexes: true },
};
const RULES = `import { banned } from './banned';
export default [{ code: 'banned', severity: 'error', reason: 'No.', fix: 'Drop it.', table: ({ name }: { name: string }) => (name === banned ? [{ message: 'is banned.' }] : []) }];`;

let workspace: Workspace;
beforeAll(() => {
  workspace = Workspace.linked({
    'apps/db/schema.config.json': CONFIG,
    [SQL]: 'CREATE TABLE cups (\n  ml int INDEX ix_ml,\n  price real\n);\n',
    'tools/rules.ts': RULES,
    'tools/banned.ts': "export const banned = 'mugs';",
  });
  workspace.nx('g', 'schema:init');
});

it('fails on an error, and writes every report all the same', () => {
  const output = workspace.nxFails('run', 'db:validate', '--format=github');
  expect(output).toContain(
    `${SQL}:3:3: warning float-for-money dbo.cups keeps price as real. Use a decimal.\n  3 |   price real\n    |   ^`,
  );
  expect(output).toContain(
    `::error file=${SQL},line=1,col=1,title=missing-primary-key::`,
  );
  expect(workspace.json('apps/db/.schema/validation.json').summary).toEqual({
    errors: 1,
    warnings: 1,
    notes: 0,
    baselined: 0,
  });
  const sarif = workspace.json('apps/db/.schema/validation.sarif');
  const isSarif = new Ajv({
    strict: false,
    unicodeRegExp: false,
    validateFormats: false,
  }).compile(sarifSchema);
  expect([
    isSarif({ ...sarif, version: '1' }),
    isSarif(sarif),
    sarif.runs[0].results.length,
  ]).toEqual([false, true, 2]);
});

it("fails only on what is new after a baseline, and hashes what the team's rules import", () => {
  workspace.nx('run', 'db:baseline');
  workspace.edit(SQL, (sql) => `-- Moved down.\n${sql}`);
  expect(workspace.nx('build', 'db')).toContain('2 more in the baseline');
  expect(workspace.tasks('build', 'db').ran).toEqual(['db:fingerprint']);
  expect(workspace.read('apps/db/docs/SCHEMA.md')).toMatch(/# Café[^]*ix_ml/);
  expect(workspace.read('apps/db/docs/site/dbo-cups.html')).toMatch(
    /\/api\/cups[^]*price: number \| null[^]*float-for-money/,
  );

  workspace.write({ 'tools/banned.ts': "export const banned = 'cups';" });
  expect(workspace.nxFails('run', 'db:validate')).toContain(
    `${SQL}:2:1: error banned dbo.cups is banned.`,
  );
  workspace.write({ 'tools/rules.ts': 'export default [{}]' });
  expect(workspace.nxFails('run', 'db:validate')).toContain(
    'tools/rules.ts:1:1: error NXS306',
  );
});

it('replaces no hand-written SCHEMA.md, and cleans only its own docs', () => {
  workspace.write({
    'tools/rules.ts': RULES,
    'tools/banned.ts': "export const banned = 'mugs';",
    'apps/db/docs/SCHEMA.md': '# Mine',
  });
  expect(workspace.nxFails('run', 'db:docs')).toContain(
    'docs/SCHEMA.md:1:1: error NXS401',
  );
  workspace.nx('run', 'db:clean');
  expect([
    workspace.read('apps/db/docs/SCHEMA.md'),
    workspace.exists('apps/db/docs/site'),
  ]).toEqual(['# Mine', false]);
});
