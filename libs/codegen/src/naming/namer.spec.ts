import type { GenerationFile, Naming } from '@nx-schema/config';
import { completeModel } from '@nx-schema/model';
import { generateCode, importSql } from '@nx-schema/testing';
import { createPlan } from '../plan/create-plan';

function namesOf(tables: string[], naming: Naming, columns = ['id']) {
  const model = completeModel({
    provider: 'postgres',
    tables: tables.map((table) => ({
      schema: table.includes('.') ? table.split('.')[0] : 'public',
      name: table.split('.').at(-1)!,
      columns: columns.map((name) => ({ name, type: 'int' })),
    })),
  });
  const { schemas, warnings } = createPlan(model, { naming });
  const entities = tables.map((table) =>
    schemas
      .flatMap((schema) => schema.entities)
      .find(({ source }) => table.split('.').at(-1) === source.name)!,
  );
  return {
    tables: entities.map(({ schema, names, accessor, route }) =>
      [schema.namespace?.name, names.row, accessor, route]
        .filter(Boolean)
        .join(' '),
    ),
    files: entities.map(({ file }) => file),
    columns: entities[0]!.properties.map(({ name }) => name),
    warnings: warnings.map(({ message }) => message),
  };
}

it('renames exactly, by prefix and by expression', () => {
  expect(
    namesOf(
      ['tblCustomers', 'HumanResources.TBL_EMP_MSTR', 'http_log_v2', 'tbl'],
      {
        schemas: { humanresources: 'hr' },
        tables: { 'http_log*': 'HTTPLog' },
        columns: { 'tblCustomers.cust_no': 'customerID' },
        prefixes: { tables: ['tbl', 'tbl_'], columns: ['fld_'] },
        replace: [
          {
            of: 'tables',
            in: 'HumanResources.*',
            match: '^(?<what>\\w+)_mstr$',
            with: '$<what>loyees',
            ignoreCase: true,
          },
          { of: 'columns', match: '_nm$', with: '_name' },
        ],
      },
      ['cust_no', 'fld_first_nm'],
    ),
  ).toMatchObject({
    tables: [
      'Customer customers /api/customers',
      'hr EmPloyee emPloyees /api/hr/em-ployees',
      'HTTPLog httpLogs /api/http-logs',
      'Tbl tbls /api/tbls',
    ],
    columns: ['customerID', 'firstName'],
    warnings: [],
  });
});

it("keeps the database's names, or only their number", () => {
  const tables = ['order_items', 'Order Details', 'class'];
  expect(
    namesOf(tables, { useDatabaseNames: true }, [
      'Unit_Price',
      'row no',
      '__proto__',
    ]),
  ).toMatchObject({
    tables: [
      'order_items order_items /api/order-items',
      'Order_Details Order_Details /api/order-details',
      'ClassRow class /api/class',
    ],
    columns: ['Unit_Price', 'row_no', 'protoColumn'],
  });
  expect(
    namesOf(tables, { useDatabaseNames: true, inflect: true }).tables[1],
  ).toBe('Order_Detail Order_Details /api/order-details');
  expect(namesOf(['orders', 'person'], { inflect: false }).tables).toEqual([
    'Orders orders /api/orders',
    'Person person /api/person',
  ]);
});

it('warns of each setting that matches nothing', () => {
  const naming: Naming = {
    tables: { gone: 'X' },
    columns: { 'a.gone': 'x' },
    relations: { 'a.gone': 'x' },
    prefixes: { tables: ['tbl'] },
    replace: [{ of: 'columns', match: 'z', with: '' }],
  };
  expect(
    namesOf(['a'], naming).warnings.map(
      (text) => /under "(.*)"/.exec(text)![1],
    ),
  ).toEqual([
    'naming.tables',
    'naming.columns',
    'naming.relations',
    'naming.prefixes.tables',
    'naming.replace',
  ]);
});

describe('collisions (case 15)', () => {
  it('names the setting that ends one, and that setting ends it', () => {
    const [tables, columns] = [
      ['Zone', 'zone'],
      ['unit_id', 'unitId'],
    ];
    expect(namesOf(tables, {}, columns).warnings).toEqual(
      expect.arrayContaining([
        expect.stringContaining(
          'becomes ZoneRow. To choose another, add "public.zone" to "naming.tables".',
        ),
        expect.stringContaining(
          'add "public.Zone.unitId" to "naming.columns".',
        ),
      ]),
    );
    expect(
      namesOf(
        tables,
        {
          tables: { 'public.zone': 'Area' },
          columns: { unitId: 'legacyUnitId' },
        },
        columns,
      ),
    ).toMatchObject({
      tables: ['Zone zones /api/zones', 'Area areas /api/areas'],
      columns: ['unitId', 'legacyUnitId'],
      warnings: [],
    });
  });

  it('keeps zone_4_1 and zone_41 apart, and gives a chosen name to who chose it', () => {
    expect(namesOf(['zone_4_1', 'zone_41'], {}).files).toEqual([
      'public/zone-4-1',
      'public/zone-41',
    ]);
    const { tables, warnings } = namesOf(['zone_4_1', 'zone_41'], {
      tables: { zone_4_1: 'Zone41' },
    });
    expect(tables.map((names) => names.split(' ')[0])).toEqual([
      'Zone41',
      'Zone41Row',
    ]);
    expect(warnings).toHaveLength(1);
  });

  it('keeps files apart where letter case does not count, and within the length of a name', () => {
    for (const [tables, naming] of [
      [['Zone', 'ZONE'], { useDatabaseNames: true }],
      [['maße', 'masse'], {}],
    ] as [string[], Naming][]) {
      const { files, warnings } = namesOf(tables, naming);
      expect([
        new Set(files.map((file) => file.toUpperCase())).size,
        warnings.length,
      ]).toEqual([2, 1]);
    }
    const long = namesOf(['顾'.repeat(128), `${'顾'.repeat(127)}客`], {}).files;
    expect([
      new Set(long).size,
      long.every((file) => Buffer.byteLength(file) < 200),
    ]).toEqual([2, true]);
  });
});

it('inflects the last word by the words and rules given (case 17)', () => {
  const rows = (naming: Naming) =>
    namesOf(
      ['dock_status', 'tide_data', 'price_ranges', 'old_kine', 'wall_clocken'],
      naming,
    ).tables.map((names) => names.split(' ')[0]);
  expect(rows({})).toEqual([
    'DockStatus',
    'TideData',
    'PriceRange',
    'OldKine',
    'WallClocken',
  ]);
  expect(
    rows({
      irregularWords: { cow: 'kine', datum: 'data' },
      uncountableWords: ['Ranges'],
      singularRules: [{ match: 'cken$', with: 'ck' }],
    }),
  ).toEqual(['DockStatus', 'TideDatum', 'PriceRanges', 'OldCow', 'WallClock']);
});

it('names relations after what was renamed, or as told (case 20)', async () => {
  const { model, db } = await importSql(`
    CREATE TABLE port (org_id int, id int, PRIMARY KEY (org_id, id));
    CREATE TABLE voyage (id int PRIMARY KEY, org_id int, origin_id int, destination_id int,
      FOREIGN KEY (org_id, origin_id) REFERENCES port (org_id, id), FOREIGN KEY (org_id, destination_id) REFERENCES port (org_id, id));
    INSERT INTO port VALUES (1, 1), (1, 2); INSERT INTO voyage VALUES (7, 1, 1, 2);`);
  const relations = (settings: GenerationFile) =>
    createPlan(model, settings).schemas[0]!.entities.flatMap((entity) =>
      entity.relations.map(({ name }) => name).sort(),
    );
  expect(relations({})).toEqual([
    'voyagesByDestination',
    'voyagesByOrigin',
    'destination',
    'origin',
  ]);
  const naming = {
    tables: { voyage: 'Trip' },
    columns: { origin_id: 'startId' },
    relations: { 'port.tripsByDestination': 'arrivals' },
  };
  expect(relations({ naming })).toEqual([
    'arrivals',
    'tripsByStart',
    'destination',
    'start',
  ]);
  expect(
    createPlan(model, { naming: { relations: { origin: 'destination' } } })
      .warnings,
  ).toMatchObject([
    {
      message: expect.stringContaining(
        'add "public.voyage.origin" to "naming.relations"',
      ),
    },
  ]);

  const code = generateCode(model, { naming });
  expect(code.typeErrors()).toEqual([]);
  const { repositories, close } = code.run(db);
  expect(
    (
      await repositories.ports.findByKey(
        { orgId: 1, id: 2 },
        { include: { arrivals: true } },
      )
    ).arrivals,
  ).toEqual([{ id: 7, orgId: 1, startId: 1, destinationId: 2 }]);
  await close();
});

it.each(['NFC', 'NFD'])(
  'matches an accent in either form with a setting in %s',
  (form) => {
    const naming = {
      tables: {
        ['café'.normalize(form)]: 'Bar',
        ['thé*'.normalize(form)]: 'Tea',
      },
    };
    for (const other of ['NFC', 'NFD'])
      expect(
        namesOf(['café'.normalize(other), 'thés'.normalize(other)], naming),
      ).toMatchObject({ files: ['public/bar', 'public/tea'], warnings: [] });
  },
);
