import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { Workspace } from '@nx-schema/testing';
import { CHANGE, CONSUMER, SCHEMA } from './shop-consumer';

describe('a consumer in two projects', () => {
  let workspace: Workspace;
  const status = () => workspace.run('git', 'status', '--porcelain');
  const check = (table: string) => {
    workspace.run('node_modules/.bin/tsc', '-p', '.');
    return workspace.run(
      'node_modules/.bin/tsx',
      'apps/till/src/main.ts',
      table,
    );
  };
  const migrate = (...flags: string[]) =>
    workspace.nx(
      'g',
      'schema:migrate',
      '--rules=apps/db/.schema/rules.json',
      ...flags,
    );

  beforeAll(() => {
    workspace = Workspace.linked({
      'apps/db/schema.config.json': {
        provider: 'postgres',
        source: { sql: ['sql'] },
      },
      'apps/db/sql/001.sql': SCHEMA,
      'tsconfig.base.json': {
        compilerOptions: {
          paths: { '@acme/shop': ['./libs/shop/src/index.ts'] },
        },
      },
    });
    workspace.nx('g', 'schema:repositories', '--skipInstall');
    workspace.write(CONSUMER);
    workspace.commit();
  });

  it('works before the change', () => {
    expect(check('customers')).toContain('47 forms work');
  });

  it('is told what a change breaks and where, and the work tree stays as it is', () => {
    workspace.write({ 'apps/db/sql/002.sql': CHANGE });
    const output = workspace.nxFails(
      'run',
      'db:diff',
      '--fail-on=breaking',
      '--rename-map=total_for=spend_of,total_for.who=client',
    );
    expect(output).toContain(
      'The table public.customers is renamed to public.clients.',
    );
    expect(status()).toBe('?? apps/db/sql/002.sql\n');
    const { changes } = workspace.json('apps/db/.schema/diff.json');
    expect(
      changes
        .filter(({ rename }: any) => rename)
        .map(({ rename }: any) => rename.entry),
    ).toEqual([
      'public.customers=public.clients',
      'public.customers.first_name=last_name',
      'public.customers.last_name=first_name',
      'public.customers.email=mail_address',
      'public.orders=sales.orders',
      'public.orders.customer_id=client_id',
      'public.total_for=public.spend_of',
      'public.total_for.who=client',
      'public.status.open=pending',
    ]);
    expect(workspace.read('apps/db/.schema/diff.md')).toMatch(
      /total_for\.who is renamed to client\.\n {2}- \*\*shop\*\*: libs\/shop\/src\/forms\.ts:\d+\n/,
    );
    expect(
      changes.find(({ part }: any) => part === 'customer_id').uses,
    ).toContainEqual({
      project: 'till',
      file: 'apps/till/src/queries.ts',
      line: 10,
      column: expect.any(Number),
      isFixable: true,
    });
  });

  it('is left alone by a dry run', () => {
    expect(migrate('--dry-run')).toMatch(
      /forms\.ts:\d+:\d+: Client\.firstName is now Client\.lastName\./,
    );
    expect(status()).toBe('?? apps/db/sql/002.sql\n');
  });

  it('compiles and works after it, with its look-alikes and its layout as they were', () => {
    expect(migrate()).toContain('and 0 left for you');
    expect(check('clients')).toContain('47 forms work');
    const [before, after] = [
      CONSUMER['libs/shop/src/forms.ts'],
      workspace.read('libs/shop/src/forms.ts'),
    ];
    const tail = (text: string) =>
      text.slice(text.indexOf('// These only look alike'));
    expect([tail(after), after.split('\n').length]).toEqual([
      tail(before),
      before.split('\n').length,
    ]);
    expect(workspace.read('apps/till/src/queries.ts')).not.toMatch(/[^\r]\n/);
    expect(workspace.read('apps/till/src/main.ts')).toMatch(/^\uFEFF/);
  });

  it('is not changed by a second run', () => {
    workspace.commit();
    expect(migrate()).toContain('0 uses to rewrite');
    expect(status()).toBe('');
  });
});

describe('a history of tags', () => {
  let workspace: Workspace;
  const USE = 'libs/app/use.ts';
  const release = (tag: string, file: string, sql: string) => {
    workspace.write({ [`apps/db/sql/${file}`]: sql });
    workspace.commit();
    workspace.run('git', 'tag', tag);
  };
  const columns =
    'id int PRIMARY KEY,\nbeam int,\nhull text,\nflag text,\nberth text,\nowner text,\n';

  beforeAll(() => {
    workspace = Workspace.linked();
    workspace.commit();
    workspace.run('git', 'tag', 'v0');
    workspace.write({
      'apps/db/schema.config.json': {
        provider: 'mssql',
        source: { sql: ['sql'] },
      },
      'apps/db/sql/boats.sql': 'CREATE TABLE boats (id int)',
    });
    workspace.nx('g', 'schema:repositories', '--skipInstall');
    release('v1', 'boats.sql', `CREATE TABLE boats (\n${columns}len int\n)`);
    workspace.run(
      'git',
      'mv',
      'apps/db/sql/boats.sql',
      'apps/db/sql/ships.sql',
    );
    release('v2', 'ships.sql', `CREATE TABLE ships (\n${columns}len int\n)`);
    release(
      'v10',
      'z.sql',
      "EXEC sp_rename 'dbo.ships.len', 'length_cm', 'COLUMN'",
    );
    workspace.write({
      [USE]:
        "import type { Boat } from '@acme/db-entities';\nexport const size = (boat: Boat) => [boat.len, boat.beam];\n",
    });
  });

  it('brings code that is several versions behind up to date in one pass', () => {
    workspace.nx('g', 'schema:history');
    expect(workspace.json('apps/db/snapshots/v1.json').tables[0].name).toBe(
      'boats',
    );
    expect(workspace.read('apps/db/docs/CHANGELOG.md')).toMatch(
      /## v10[^]*len is renamed to length_cm[^]*## v2[^]*boats is renamed to dbo.ships/,
    );
    workspace.nx('g', 'schema:migrate', '--rules=apps/db/rules');
    expect(workspace.read(USE)).toBe(
      "import type { Ship } from '@acme/db-entities';\nexport const size = (boat: Ship) => [boat.lengthCm, boat.beam];\n",
    );
    expect(
      workspace.nx('run', 'db:diff', '--from=v10', '--fail-on=any'),
    ).toContain('No changes.');
  });

  it('serves MCP, where a guess is applied only once it is confirmed (case 44)', async () => {
    workspace.commit();
    workspace.edit('apps/db/sql/ships.sql', (text) =>
      text.replace('beam', 'width'),
    );
    const client = new Client({ name: 'test', version: '1' });
    await client.connect(
      new StdioClientTransport({
        command: process.execPath,
        args: ['node_modules/schema/dist/mcp.js'],
        cwd: workspace.root,
      }),
    );
    const call = async (name: string, given = {}) =>
      ((await client.callTool({ name, arguments: given })) as any).content[0]
        .text;
    try {
      expect((await client.listTools()).tools.map(({ name }) => name)).toEqual([
        'describe_schema',
        'plan_migration',
        'apply_migration',
      ]);
      expect(
        JSON.parse(await call('describe_schema', { table: 'ships' })).objects[0]
          .code,
      ).toMatchObject({ type: 'Ship', properties: { length_cm: 'lengthCm' } });
      expect(await call('plan_migration')).toMatch(
        /beam is probably renamed to width[^]*use\.ts:2:58: warning NXS604 Ship.beam is now Ship.width. This rename is a guess/,
      );
      await call('apply_migration');
      expect(workspace.read(USE)).toContain('boat.beam');
      await call('apply_migration', { renameMap: ['ships.beam=width'] });
      expect(workspace.read(USE)).toContain('boat.width');
      expect(await call('plan_migration', { from: 'gone' })).toContain(
        'NXS601',
      );
    } finally {
      await client.close();
    }
  });

  it('checks raw SQL, and is cached until that changes', () => {
    workspace.write({
      'libs/app/raw.ts':
        "export const a = 'SELECT len FROM ships';\n// schema-ignore\nexport const b =\n  'SELECT * FROM boats';\n",
    });
    const output = workspace.nxFails('run', 'db:usages');
    expect(output).toContain(
      'libs/app/raw.ts:1:26: error unknown-column There is no column len in dbo.ships.',
    );
    expect(
      workspace
        .json('apps/db/.schema/usages.sarif')
        .runs[0].results.map(({ ruleId }: any) => ruleId),
    ).toEqual(['repository-bypassed', 'unknown-column']);
    workspace.edit('libs/app/raw.ts', (text) => text.replace('len', 'id'));
    expect(workspace.tasks('run', 'db:usages').ran).toContain('db:usages');
    workspace.edit(USE, (text) => `${text}// more\n`);
    expect(workspace.tasks('run', 'db:usages').cached).toContain('db:usages');
  });
});

it('brings committed SQL along, so that sync:check passes after it', () => {
  const workspace = Workspace.linked({
    'apps/db/schema.config.json': {
      provider: 'mssql',
      source: { sql: ['sql'] },
      procedures: { crud: true },
    },
    'apps/db/sql/001.sql': 'CREATE TABLE boats (id int PRIMARY KEY, len int)',
  });
  workspace.nx('g', 'schema:entities', '--skipInstall');
  workspace.nx('sync');
  workspace.commit();
  workspace.write({
    'apps/db/sql/002.sql': "EXEC sp_rename 'boats.len', 'size', 'COLUMN'",
  });
  workspace.nx('run', 'db:diff');
  workspace.nx('g', 'schema:migrate', '--rules=apps/db/.schema/rules.json');
  expect(workspace.run('git', 'status', '--porcelain')).toContain(
    'apps/db/generated/procedures/',
  );
  expect(workspace.nx('sync:check')).toContain('up to date');
});
