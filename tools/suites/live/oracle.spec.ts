import {
  columnsOf,
  generateCode,
  liveProject,
  namesOf,
  relayTo,
  tableOf,
} from '@nx-schema/testing';
import { selectOf } from '../../../libs/providers/src/live/catalog-queries';
import { DIGEST, QUERIES } from '../../../libs/providers/src/oracle/queries';
import type { CatalogRows } from '../../../libs/providers/src/oracle/rows';

const own = (name: string) => ({ schema: 'APP', name });
const type = (
  name: string,
  precision: number | null = null,
  scale: number | null = null,
  length = 0,
) => ({ type: name, typeSchema: null, length, precision, scale });
const columns = (table: string, list: Record<string, object>) =>
  Object.entries(list).map(([name, more], index) => ({
    ...{
      ...own(name),
      table,
      place: index + 1,
      ...type('NUMBER'),
      nullable: 'Y',
      default: null,
      collation: null,
    },
    ...{
      virtual: 'NO',
      hidden: 'NO',
      generation: null,
      identityOptions: null,
      comment: null,
      ...more,
    },
  }));
const constraint = (table: string, name: string, kind: string, more = {}) => ({
  ...{
    ...own(name),
    table,
    kind,
    generated: name.startsWith('SYS_C') ? 'GENERATED NAME' : 'USER NAME',
    condition: null,
  },
  ...{
    targetSchema: null,
    target: null,
    onDelete: null,
    status: 'ENABLED',
    validated: 'VALIDATED',
  },
  ...{
    deferrable: 'NOT DEFERRABLE',
    deferred: 'IMMEDIATE',
    index: null,
    ...more,
  },
});
const index = (name: string, more = {}) => ({
  ...own(name),
  tableSchema: 'APP',
  table: 'GAUGE',
  method: 'NORMAL',
  uniqueness: 'UNIQUE',
  generated: 'N',
  status: null,
  ...more,
});
const routine = (id: number) => ({
  ...own('TOOLS'),
  member: 'SCALE',
  id,
  aggregate: 'NO',
  pipelined: 'NO',
  deterministic: 'NO',
});
const argument = (
  id: number,
  place: number,
  name: string | null,
  mode: string,
) => ({
  ...own('TOOLS'),
  id,
  place,
  argument: name,
  mode,
  defaulted: 'N',
  ...type('NUMBER'),
});

/** Written after Oracle's reference of the ALL_ views. */
const ROWS: CatalogRows = {
  tables: ['GAUGE', 'READING', 'TOTALS'].map((name) => ({
    ...own(name),
    external: 'NO',
  })),
  views: [],
  materializedViews: [
    {
      ...own('TOTALS'),
      definition: 'SELECT count(*) n\n  FROM gauge',
      comment: 'snapshot table for snapshot APP.TOTALS',
    },
  ],
  comments: [{ ...own('GAUGE'), comment: 'Dials */' }],
  columns: [
    ...columns('GAUGE', {
      ID: {
        ...type('NUMBER', 9, 0),
        nullable: 'N',
        default: '"APP"."ISEQ$$_7401".nextval',
        generation: 'ALWAYS',
        identityOptions:
          'START WITH: 10, INCREMENT BY: 5, MAX_VALUE: 9999999999999999999999999999, MIN_VALUE: 1',
      },
      TICKS: type('NUMBER', null, 0),
      RAW_VALUE: {},
      RATIO: type('FLOAT', 126),
    }),
    ...columns('READING', {
      GAUGE_ID: type('NUMBER', 9, 0),
      STATE: {
        ...type('CHAR', null, null, 4),
        nullable: 'N',
        default: "'on' \n",
      },
      TAKEN: type('TIMESTAMP(3) WITH TIME ZONE', null, 3),
      DAY: { ...type('DATE'), default: 'NULL' },
      TWICE: { virtual: 'YES', default: '"GAUGE_ID"*2' },
      DOC: { ...type('XMLTYPE'), typeSchema: 'SYS', virtual: 'YES' },
    }),
    ...columns('TOTALS', { N: {} }),
  ],
  constraints: [
    constraint('GAUGE', 'SYS_C001', 'P', { index: 'SYS_C001' }),
    constraint('READING', 'SYS_C002', 'C', {
      condition: '"STATE" IS NOT NULL',
    }),
    constraint('READING', 'CK_STATE', 'C', {
      condition: "state IN ('on', q'[it's]')",
    }),
    constraint('READING', 'FK_GAUGE', 'R', {
      targetSchema: 'APP',
      target: 'SYS_C001',
      onDelete: 'SET NULL',
    }),
  ],
  constraintColumns: [
    { ...own('SYS_C001'), place: 1, column: 'ID' },
    { ...own('FK_GAUGE'), place: 1, column: 'GAUGE_ID' },
  ],
  indexes: [
    index('SYS_C001', { generated: 'Y' }),
    index('IX_TICKS', { method: 'FUNCTION-BASED NORMAL' }),
  ],
  indexColumns: [
    {
      ...own('SYS_C001'),
      place: 1,
      column: 'ID',
      direction: 'ASC',
      expression: null,
    },
    {
      ...own('IX_TICKS'),
      place: 1,
      column: 'SYS_NC00005$',
      direction: 'DESC',
      expression: '"TICKS"',
    },
    {
      ...own('IX_TICKS'),
      place: 2,
      column: 'SYS_NC00006$',
      direction: 'ASC',
      expression: 'ABS("RATIO")',
    },
  ],
  partitionKeys: [
    { ...own('READING'), method: 'RANGE', place: 1, column: 'DAY' },
  ],
  partitions: [{ ...own('REST'), table: 'READING', bound: 'MAXVALUE' }],
  triggers: [
    {
      ...own('WATCH'),
      tableSchema: 'APP',
      table: 'GAUGE',
      type: 'AFTER EACH ROW',
      events: 'INSERT OR UPDATE',
      condition: null,
      status: 'DISABLED',
      body: 'BEGIN NULL; END;',
    },
  ],
  triggerColumns: [{ ...own('WATCH'), column: 'TICKS' }],
  routines: [routine(1), routine(2)],
  arguments: [
    argument(1, 0, null, 'OUT'),
    argument(1, 1, 'N', 'IN'),
    argument(2, 1, 'N', 'IN/OUT'),
  ],
  sources: [{ ...own('TOOLS'), text: 'PACKAGE tools AS END;' }],
  sequences: [
    {
      ...own('TICKETS'),
      minimum: '1',
      maximum: '9999999999999999999999999999',
      increment: '1',
      cycles: 'N',
    },
  ],
  synonyms: [
    { ...own('DIAL'), targetSchema: 'APP', target: 'GAUGE', link: null },
  ],
  attributes: [{ ...own('LOW'), table: 'SPAN', place: 1, ...type('INTEGER') }],
};

/** With a package in the driver's place, which answers the provider's own queries. */
function projectOn(rows: Partial<CatalogRows> = {}, digests: object[] = []) {
  const lists = Object.entries(QUERIES).map(([name, query]) => [
    selectOf(query),
    { ...ROWS, ...rows }[name as keyof CatalogRows],
  ]);
  const driver = `
    const lists = new Map(${JSON.stringify(lists)});
    const digests = ${JSON.stringify(digests)};
    const rowsOf = (sql) => lists.get(sql) ?? [sql === ${JSON.stringify(DIGEST)} ? digests.shift() ?? { recent: 0 } : { schema: 'APP' }];
    exports.getConnection = async () => ({ execute: async (sql) => ({ rows: rowsOf(sql) }), close: async () => {} });`;
  return liveProject(
    'oracledb',
    'Data Source=127.0.0.1:1521/app;User Id=app;Password=x',
    {},
    { 'node_modules/oracledb/index.js': driver },
  );
}

it('takes only a short whole NUMBER for a JavaScript number (case 6)', async () => {
  const model = await projectOn().model();
  expect(
    tableOf(model, 'GAUGE').columns.map(({ type, dataType }) => [
      type,
      dataType.kind,
      dataType.scale,
    ]),
  ).toEqual([
    ['number(9)', 'integer', undefined],
    ['number(38)', 'integer', undefined],
    ['number', 'decimal', undefined],
    ['float(126)', 'decimal', undefined],
  ]);
  expect(
    generateCode(model).typeErrors(`
      holds<Same<e.Gauge, { id: number; ticks: string | null; rawValue: string | null; ratio: string | null }>>();
      holds<Same<keyof e.NewReading, 'gaugeId' | 'state' | 'taken' | 'day' | 'doc'>>();
      holds<Same<e.Reading['state'], 'on  ' | "it's">>();`),
  ).toEqual([]);
});

it('reads the rest, and nothing that the server made up', async () => {
  const model = await projectOn().model();
  expect(JSON.stringify(model)).not.toMatch(/SYS_|ISEQ|snapshot table/);
  expect([
    namesOf(model.tables),
    namesOf(model.views),
    namesOf(model.sequences),
    namesOf(model.synonyms!),
  ]).toEqual([['GAUGE', 'READING'], ['TOTALS'], ['TICKETS'], ['DIAL']]);
  expect(columnsOf(model, 'GAUGE').ID.identity).toEqual({
    generation: 'always',
    start: '10',
    increment: '5',
  });
  expect(tableOf(model, 'GAUGE')).toMatchObject({
    indexes: [
      {
        keys: [
          { column: 'TICKS', descending: true },
          { expression: 'ABS("RATIO")' },
        ],
      },
    ],
    triggers: [
      {
        timing: 'after',
        events: ['insert', 'update'],
        columns: ['TICKS'],
        disabled: true,
      },
    ],
  });
  expect(tableOf(model, 'READING')).toMatchObject({
    checks: [{ name: 'CK_STATE', columns: ['STATE'] }],
    foreignKeys: [
      {
        columns: ['GAUGE_ID'],
        references: { table: 'GAUGE', columns: ['ID'] },
        onDelete: 'set null',
      },
    ],
    partitionKey: 'RANGE (DAY)',
  });
  const { STATE, TAKEN, DAY } = columnsOf(model, 'READING');
  expect([
    STATE.default,
    DAY.default,
    DAY.dataType.kind,
    TAKEN.dataType.withTimeZone,
  ]).toEqual(["'on'", undefined, 'timestamp', true]);
  expect(model.routines).toMatchObject([
    {
      package: 'TOOLS',
      name: 'SCALE',
      kind: 'function',
      parameters: [{ mode: 'in' }],
    },
    {
      package: 'TOOLS',
      name: 'SCALE',
      kind: 'procedure',
      parameters: [{ mode: 'inout' }],
    },
  ]);
});

it("names the grant for a key to a table that it cannot see, and warns of others' schemas", async () => {
  expect(
    await projectOn({ constraints: ROWS.constraints.slice(1) }).error(),
  ).toMatch(/NXS512 .*APP\.READING.*GRANT SELECT/);
  const { warnings } = await projectOn({
    views: [{ schema: 'HR', name: 'STAFF', definition: '' }],
  }).read();
  expect(warnings).toEqual([expect.stringMatching(/warning NXS512 Of HR/)]);
});

it('trusts no digest from the second of a change', async () => {
  const early = projectOn({}, [{ recent: 1, tables: 'half' }]);
  expect(await early.fingerprint()).toBe(await projectOn().fingerprint());
});

it('has the real driver take its settings, as far as the network', async () => {
  const relay = await relayTo('oracle://app:x@127.0.0.1:1/app');
  await relay.released();
  expect(await liveProject('oracle', relay.url).error()).toMatch(
    /NXS507 .*NJS-503.*ECONNREFUSED/,
  );
});
