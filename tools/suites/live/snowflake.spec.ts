import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import {
  brief,
  columnsOf,
  generateCode,
  liveProject,
  tableOf,
} from '@nx-schema/testing';
import { selectOf } from '../../../libs/providers/src/live/catalog-queries';
import {
  catalogQueries,
  FEATURES,
  KEY_QUERIES,
} from '../../../libs/providers/src/snowflake/queries';
import type {
  CatalogRows,
  KeyRows,
} from '../../../libs/providers/src/snowflake/rows';

const own = (name: string) => ({ schema: 'PUBLIC', name });
const columns = (table: string, list: Record<string, object>) =>
  Object.entries(list).map(([name, more], index) => ({
    ...{
      ...own(name),
      table,
      place: index + 1,
      type: 'NUMBER',
      length: null,
      precision: 38,
      scale: 0,
      timePrecision: null,
      nullable: 'NO',
    },
    ...{
      default: null,
      expression: null,
      isIdentity: 'NO',
      start: null,
      increment: null,
      collation: null,
      comment: null,
      ...more,
    },
  }));
const other = (type: string, more = {}) => ({
  type,
  precision: null,
  scale: null,
  ...more,
});
const listed = (table: string, name: string, kind: string) => ({
  ...own(name),
  table,
  kind,
  enforced: 'NO',
  created: '1',
  comment: null,
});
const primary = (
  table_name: string,
  column_name: string,
  key_sequence: number,
) => ({
  ...{
    schema_name: 'PUBLIC',
    table_name,
    column_name,
    key_sequence,
    constraint_name: `SYS_CONSTRAINT_${table_name}`,
  },
});
const imported = (
  fk_column_name: string,
  pk_column_name: string,
  key_sequence: number,
) => ({
  ...{
    pk_database_name: 'SHOP',
    pk_schema_name: 'PUBLIC',
    pk_table_name: 'REGION',
    pk_column_name,
  },
  ...{
    fk_database_name: 'SHOP',
    fk_schema_name: 'PUBLIC',
    fk_table_name: 'OUTLET',
    fk_column_name,
  },
  ...{
    key_sequence,
    update_rule: 'NO ACTION',
    delete_rule: 'NO ACTION',
    fk_name: 'FK_REGION',
  },
});

/** Written after Snowflake's reference of INFORMATION_SCHEMA and of SHOW. */
const ROWS: CatalogRows & KeyRows = {
  schemas: [{ name: 'PUBLIC', comment: null }],
  tables: [
    { ...own('REGION'), kind: 'BASE TABLE', comment: null },
    { ...own('OUTLET'), kind: 'BASE TABLE', comment: 'Shops' },
    { ...own('BUSY'), kind: 'VIEW', comment: null },
  ],
  columns: [
    ...columns('REGION', { ID: {}, LAND: { precision: 4 } }),
    ...columns('OUTLET', {
      ID: { isIdentity: 'YES', start: '1', increment: '1' },
      REGION_ID: {},
      LAND: { precision: 4 },
      STATE: other('TEXT', { length: 8 }),
      OPENED: other('TIMESTAMP_TZ', { timePrecision: 9 }),
      EXTRA: other('VARIANT', { nullable: 'YES' }),
      TWICE: { precision: 9, scale: 2, expression: 'LAND * 2' },
    }),
    ...columns('BUSY', { ID: {} }),
  ],
  views: [
    {
      ...own('BUSY'),
      definition:
        'create or replace view busy(id) as // note\nselect id from outlet;',
    },
  ],
  constraints: [
    listed('REGION', 'SYS_CONSTRAINT_REGION', 'PRIMARY KEY'),
    listed('OUTLET', 'SYS_CONSTRAINT_OUTLET', 'PRIMARY KEY'),
    listed('OUTLET', 'FK_REGION', 'FOREIGN KEY'),
  ],
  checks: [
    {
      ...own('CK_STATE'),
      table: 'OUTLET',
      clause: String.raw`state IN ('ajar', 'won\'t')`,
    },
  ],
  indexes: [
    {
      ...own('IX_LAND'),
      table: 'OUTLET',
      column: 'LAND',
      place: 1,
      unique: 'NO',
      included: 'NO',
    },
  ],
  sequences: [
    {
      ...own('TICKETS'),
      start: '1',
      increment: '1',
      minimum: null,
      maximum: null,
      cycles: 'NO',
      comment: null,
    },
  ],
  functions: [
    {
      ...own('NEAR'),
      signature: '(KM NUMBER, TAG VARCHAR)',
      result: 'TABLE (ID NUMBER(9,0), PRICE NUMBER(9,2))',
      language: 'SQL',
      body: 'select 1, 2',
      volatility: 'VOLATILE',
      comment: null,
    },
  ],
  procedures: [],
  // SHOW promises no order.
  primary: [
    primary('REGION', 'ID', 2),
    primary('REGION', 'LAND', 1),
    primary('OUTLET', 'ID', 1),
  ],
  unique: [],
  imported: [imported('REGION_ID', 'ID', 2), imported('LAND', 'LAND', 1)],
};

const VIEWS = ['COLUMNS', 'CHECK_CONSTRAINTS', 'INDEX_COLUMNS'];
const QUERY_NAMES = new Map([
  ...Object.entries(catalogQueries(VIEWS)).map(
    ([name, query]) => [selectOf(query), name] as const,
  ),
  ...Object.entries(KEY_QUERIES).map(([name, sql]) => [sql, name] as const),
]);

function resultOf(rows: Record<string, string | number | null>[]) {
  const names = Object.keys(rows[0] ?? { none: null });
  const rowtype = names.map((name) => ({
    name,
    scale: 0,
    type: rows.some((row) => typeof row[name] === 'number') ? 'fixed' : 'text',
  }));
  const rowset = rows.map((row) =>
    names.map((name) => row[name]?.toString() ?? null),
  );
  return {
    success: true,
    data: {
      queryId: 'q',
      rowtype,
      rowset,
      total: rows.length,
      returned: rows.length,
      parameters: [],
    },
  };
}

const servers: Server[] = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** The real driver, against a loopback server that answers the provider's own queries. */
async function projectOn(
  rows: Partial<typeof ROWS> = {},
  password = 'Right-secret',
  warehouse: string | null = 'SMALL',
) {
  const answer = (path: string, { data, sqlText = '' }: any) => {
    if (path.includes('login-request'))
      return data.PASSWORD === 'Right-secret'
        ? {
            success: true,
            data: {
              token: 't',
              masterToken: 'm',
              validityInSeconds: 3600,
              masterValidityInSeconds: 14400,
              sessionId: 1,
              parameters: [],
            },
          }
        : {
            success: false,
            code: '390100',
            message: 'Incorrect username or password was specified.',
            data: {},
          };
    if (!path.includes('query-request')) return { success: true };
    if (sqlText === FEATURES) return resultOf(VIEWS.map((view) => ({ view })));
    const name = QUERY_NAMES.get(sqlText) as keyof typeof ROWS | undefined;
    return resultOf(
      name
        ? ({ ...ROWS, ...rows }[name] as any)
        : [{ database: 'SHOP', schema: 'PUBLIC', warehouse }],
    );
  };
  const server = createServer((request, response) => {
    void json(request)
      .catch(() => ({}))
      .then((body) =>
        response
          .setHeader('content-type', 'application/json')
          .end(JSON.stringify(answer(request.url!, body))),
      );
  }).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  return liveProject(
    'sf',
    `account=test;host=127.0.0.1;port=${port};scheme=http;user=reader;password=${password};db=shop`,
  );
}

// The driver would send even a loopback request through a proxy.
process.env.no_proxy = process.env.NO_PROXY = '127.0.0.1';
for (const name of Object.keys(process.env).filter((key) =>
  /^https?_proxy$/i.test(key),
))
  Reflect.deleteProperty(process.env, name);

it('takes keys from SHOW, in their order, from the outlet to the region (case 24)', async () => {
  const model = await (await projectOn()).model();
  expect(tableOf(model, 'REGION')).toMatchObject({
    primaryKey: { columns: ['LAND', 'ID'] },
    foreignKeys: [],
  });
  expect(tableOf(model, 'REGION').primaryKey!.name).toBeUndefined();
  expect(tableOf(model, 'OUTLET').foreignKeys).toMatchObject([
    {
      name: 'FK_REGION',
      columns: ['LAND', 'REGION_ID'],
      references: { table: 'REGION', columns: ['LAND', 'ID'] },
      notValidated: true,
    },
  ]);
});

it('reads the rest, into entities that compile', async () => {
  const { model, warnings } = await (await projectOn()).read();
  expect(warnings).toEqual([]);
  expect(columnsOf(model, 'OUTLET')).toMatchObject({
    STATE: { type: 'varchar(8)' },
    OPENED: { type: 'timestamp_tz(9)' },
  });
  expect(tableOf(model, 'OUTLET').indexes).toMatchObject([
    { name: 'IX_LAND', keys: [{ column: 'LAND' }] },
  ]);
  expect(model.views[0]!.definition).toBe('select id from outlet');
  const [{ parameters, result }] = model.routines as any;
  expect([parameters.length, brief(result.columns)]).toEqual([
    2,
    ['ID number(9,0)?', 'PRICE number(9,2)?'],
  ]);
  expect(
    generateCode(model).typeErrors(`
      holds<Same<e.Region, { id: string; land: number }>>();
      holds<Same<e.NewOutlet, { id?: string; regionId: string; land: number; state: 'ajar' | "won't"; opened: string; extra?: e.JsonValue | null }>>();`),
  ).toEqual([]);
});

it('refuses to leave out a key that SHOW hides, and warns of text that only its owner sees', async () => {
  expect(await (await projectOn({ imported: [] })).error()).toMatch(
    /NXS512 SHOW leaves out a key of PUBLIC\.OUTLET/,
  );
  const { warnings } = await (
    await projectOn({ views: [{ ...own('BUSY'), definition: null }] })
  ).read();
  expect(warnings).toEqual([expect.stringMatching(/NXS512 .*PUBLIC\.BUSY/)]);
});

it('names a wrong password, and a missing warehouse', async () => {
  expect(await (await projectOn({}, 'Wrong-secret')).error()).toMatch(
    /NXS509 .*refused the login: Incorrect username/,
  );
  expect(await (await projectOn({}, undefined, null)).error()).toMatch(
    /NXS509 The session has no warehouse/,
  );
});
