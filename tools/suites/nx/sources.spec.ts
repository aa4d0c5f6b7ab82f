import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { NX_JSON, tempFolder, Workspace, writeFiles } from '@nx-schema/testing';

const configFor = (...sql: string[]) => ({
  provider: 'postgres',
  source: { sql },
});
const workspaceWith = (files: Record<string, string | object>) =>
  Workspace.linked({
    'nx.json': { ...NX_JSON, plugins: ['schema'] },
    ...files,
  });
const tablesOf = (workspace: Workspace, root: string) =>
  workspace
    .json(`${root}/.schema/model.json`)
    .tables.map(({ name }: any) => name);

it('sees SQL that is beside the project, git-ignored, linked or outside the workspace', () => {
  const outside = tempFolder({
    'far/a.sql': 'CREATE TABLE far ();',
    'linked/a.sql': 'CREATE TABLE linked ();',
  });
  const workspace = workspaceWith({
    'apps/db/schema.config.json': configFor('../../migrations', 'sql'),
    'apps/db/.gitignore': '/sql/dump.sql\n.schema',
    'apps/db/sql/dump.sql': 'CREATE TABLE dumped ();',
    'migrations/1.sql': 'CREATE TABLE one ();',
    'apps/remote/schema.config.json': configFor(join(outside, 'far')),
  });
  symlinkSync(join(outside, 'linked'), workspace.path('apps/db/sql/linked'));
  workspace.commit();
  const analyse = () =>
    workspace
      .tasks('run-many', '-t', 'analyse')
      .ran.filter((task) => task.endsWith(':analyse'));
  expect(analyse()).toEqual(['db:analyse', 'remote:analyse']);
  expect(analyse()).toEqual([]);

  workspace.write({ 'apps/db/sql/dump.sql': 'CREATE TABLE dumped2 ();' });
  writeFiles(outside, { 'far/a.sql': 'CREATE TABLE far2 ();' });
  analyse();
  expect([
    tablesOf(workspace, 'apps/db'),
    tablesOf(workspace, 'apps/remote'),
  ]).toEqual([['dumped2', 'linked', 'one'], ['far2']]);

  writeFiles(outside, { 'linked/a.sql': 'CREATE TABLE linked2 ();' });
  expect(analyse()).toEqual(['db:analyse']);

  workspace.write({ 'migrations/2.SQL': 'CREATE TABLE two ();' });
  expect(
    workspace
      .nx(
        'show',
        'projects',
        '--affected',
        '--files=migrations/2.SQL',
        '--json',
      )
      .trim(),
  ).toBe('["db"]');
  workspace.nx('run', 'db:analyze');
  expect(tablesOf(workspace, 'apps/db')).toEqual([
    'dumped2',
    'linked2',
    'one',
    'two',
  ]);
});

it('reports faults without a stack, and keeps the rest of the graph', () => {
  const workspace = workspaceWith({
    'apps/typo/schema.config.json':
      '{\n  "provider": "postgres",\n  "sorce": {}\n}',
    'apps/bad/schema.config.json': configFor('a.sql'),
    'apps/bad/a.sql': '\nCREATE TABLE t (id intger);',
    'apps/bad/.schema/model.json': 'the last good model',
    'libs/orphan/schema.project.json': {
      layer: 'entities',
      from: 'gone',
      importPath: 'orphan',
    },
  });
  const output = workspace.nxFails(
    'run-many',
    '-t',
    'analyse',
    'generate',
    '--output-style=static',
  );
  expect(output).toContain(
    'apps/typo/schema.config.json:3:3: error NXS102 Unknown key "sorce". The nearest valid key is "source".',
  );
  expect(output).toContain('apps/bad/a.sql:2:20: error NXS201');
  expect(output).toContain('libs/orphan/schema.project.json:1:1: error NXS106');
  expect(output).not.toMatch(/^\s+at /m);
  expect(workspace.read('apps/bad/.schema/model.json')).toBe(
    'the last good model',
  );
});

it('reruns a task that reads the SQL itself when only the rows change', () => {
  const workspace = workspaceWith({
    'apps/db/schema.config.json': configFor('a.sql'),
    'apps/db/a.sql': 'CREATE TABLE t (id int); INSERT INTO t VALUES (1);',
    'apps/e2e/project.json': {
      name: 'e2e',
      implicitDependencies: ['db'],
      targets: { check: { command: 'node -v', cache: true } },
    },
  });
  workspace.nx('check', 'e2e');
  workspace.edit('apps/db/a.sql', (sql) => sql.replace('1', '2'));
  expect(workspace.tasks('check', 'e2e').ran).toEqual(['e2e:check']);
});
