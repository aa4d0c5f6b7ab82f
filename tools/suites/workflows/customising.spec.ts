import { Workspace } from '@nx-schema/testing';

const CONFIG = 'apps/db/schema.config.json';
const CUP = 'libs/db-entities/src/generated/public/cup.ts';

let workspace: Workspace;
const generate = (...flags: string[]) =>
  workspace.tasks('run', 'db-entities:generate', ...flags);
const configure = (settings: object) => {
  workspace.write({
    [CONFIG]: {
      provider: 'mssql',
      defaultSchema: 'public',
      source: { sql: ['sql'] },
      ...settings,
    },
  });
};

beforeAll(() => {
  workspace = Workspace.linked({
    'apps/db/sql/a.sql': 'CREATE TABLE cups (id int PRIMARY KEY, ml int);',
  });
  configure({});
  workspace.nx('g', 'schema:entities', '--skipInstall');
  generate();
});

it('says which input changed, and where each came from', () => {
  workspace.write({
    'schema.defaults.json': { naming: { columns: { ml: 'volume' } } },
  });
  workspace.write({
    'efcpt.renaming.json': [
      {
        SchemaName: 'public',
        Tables: [{ Name: 'cups', Columns: [{ Name: 'id', NewName: 'CupNo' }] }],
      },
    ],
  });
  const { output } = generate();
  expect(output).toContain(
    'Changed: schema.defaults.json (new), efcpt.renaming.json (new), "naming.columns" (new)',
  );
  expect(output).toContain('1 file written, 4 unchanged, 0 removed');
  expect(workspace.read(CUP)).toMatch(/cupNo: number;\n {2}volume: /);
  expect(workspace.json('apps/db/.schema/resolved-inputs.json').inputs).toEqual(
    expect.arrayContaining([
      {
        kind: 'source',
        name: 'apps/db/sql/a.sql',
        from: '"source"',
        hash: expect.any(String),
      },
      {
        kind: 'setting',
        name: 'naming.columns',
        from: 'schema.defaults.json',
        value: { ml: 'volume' },
      },
      {
        kind: 'setting',
        name: 'entities.style',
        from: 'the default',
        value: 'interface',
      },
    ]),
  );
  workspace.edit('efcpt.renaming.json', (text) =>
    text.replace('CupNo', 'Number'),
  );
  expect(generate().output).toContain('Changed: efcpt.renaming.json\n');
});

it('reports a hand edit although the cache has a hit, keeps a copy, and writes all under --force', () => {
  const before = workspace.read(CUP);
  workspace.write({ [CUP]: `${before}// mine\n` });
  expect(generate().output).toContain(`${CUP}:1:1: warning NXS404`);
  expect(workspace.read(CUP)).toBe(before);
  expect(
    workspace.read(
      'libs/db-entities/.schema/edited/src/generated/public/cup.ts.txt',
    ),
  ).toContain('// mine');
  expect(generate('--force').output).toContain('5 files written, 0 unchanged');
});

it('follows templates, their helpers, hooks and what those import', () => {
  workspace.nx('g', 'schema:templates');
  configure({ hooks: 'hooks.ts' });
  workspace.edit('tsconfig.base.json', (text) =>
    text.replace('"paths": {', '$& "@acme/note": ["./apps/db/note.ts"],'),
  );
  workspace.write({
    'apps/db/note.ts': "export const note: string = 'first';",
    'apps/db/hooks.ts': `import { note } from '@acme/note';
      export function transformModel(model) { model.tables[0].comment = note; }
      export function editFile(file) { file.getInterface('Cup')?.addProperty({ name: 'hooked?', type: 'true' }); }`,
    'apps/db/templates/helpers.ts':
      "export const modifier = (): string => 'readonly';",
  });
  workspace.edit('apps/db/templates/entities/partials/member.hbs', (text) =>
    text.replace('{{name}}', '{{modifier}} {{name}}'),
  );
  generate();
  expect(workspace.read(CUP)).toMatch(
    /first[^]*readonly volume[^]*hooked\?: true/,
  );

  workspace.edit('apps/db/note.ts', (text) => text.replace('first', 'second'));
  const { output, cached } = generate();
  expect([cached, workspace.read(CUP)]).toEqual([
    ['db:analyse'],
    expect.stringContaining('second'),
  ]);
  expect(output).toContain('Changed: apps/db/hooks.ts\n');

  workspace.write({
    'apps/db/templates/entities/partials/row.hbs': '\n{{oops}}',
  });
  expect(workspace.nxFails('run', 'db-entities:generate')).toContain(
    'apps/db/templates/entities/partials/row.hbs:2:3: error NXS309',
  );
  workspace.remove('apps/db/templates');
});

it("scaffolds the user's class, and generates around it", () => {
  configure({ entities: { style: 'class' } });
  workspace.nx('g', 'schema:extend', 'cups');
  workspace.edit('libs/db-entities/src/entities/public/cup.ts', (text) =>
    text.replace('{}', '{ full = true; }'),
  );
  workspace.write({
    'libs/db-entities/src/use.ts':
      "import { Cup } from './index.js';\nexport const full = new Cup({ number: 1, volume: 2 }).full;",
  });
  expect(workspace.tasks('run', 'db-entities:typecheck').output).toContain(
    '0 files written',
  );
});
