import {
  brief,
  columnsOf,
  generateCode,
  liveProject,
  tableOf,
} from '@nx-schema/testing';
import { databaseOn } from './engines';

async function read(...statements: string[]) {
  return liveProject(
    'fb',
    (await databaseOn('firebird', ...statements)).url,
  ).model();
}

it("takes nullability and scale from a column's domain (case 7)", async () => {
  const model = await read(
    'CREATE DOMAIN d_price AS NUMERIC(12,2) NOT NULL',
    `CREATE DOMAIN d_class AS CHAR(2) DEFAULT 'A' CHECK (VALUE IN ('A', 'B'))`,
    'CREATE TABLE fare (id INTEGER PRIMARY KEY, one_way d_price, both_ways COMPUTED BY (one_way * 2), cabin d_class)',
    'CREATE VIEW fares AS SELECT a.one_way, b.one_way AS other FROM fare a LEFT JOIN fare b ON b.id = a.id + 1',
  );
  expect(columnsOf(model, 'FARE')).toMatchObject({
    ONE_WAY: {
      type: 'numeric(12,2)',
      nullable: false,
      domain: { name: 'D_PRICE' },
    },
    BOTH_WAYS: {
      dataType: { kind: 'decimal', scale: 2 },
      generated: { expression: 'one_way * 2' },
    },
    CABIN: { default: "'A'", allowedValues: ['A ', 'B '] },
  });
  expect(brief(model.views[0]!.columns)).toEqual([
    'ONE_WAY numeric(12,2)',
    'OTHER numeric(12,2)?',
  ]);
  expect(
    generateCode(model).typeErrors(`
      holds<Same<e.Fare['bothWays'], string | null>>();
      holds<Same<keyof e.NewFare, 'id' | 'oneWay' | 'cabin'>>();`),
  ).toEqual([]);
});

it('claims no union for a list that the catalog has garbled', async () => {
  const model = await read(
    `CREATE TABLE poll (answer varchar(9) CHECK (answer IN ('??', 'no')))`,
  );
  expect(columnsOf(model, 'POLL').ANSWER.allowedValues).toBeUndefined();
});

it('reads each type, with lengths in characters', async () => {
  const model = await read(
    `CREATE TABLE "odd ""name""" ("größe" varchar(10) CHARACTER SET UTF8 COLLATE UNICODE_CI, a decimal(4,0), b char(16) CHARACTER SET OCTETS,
      c blob sub_type text, d blob, e boolean, f double precision, g integer[3], h bigint)`,
  );
  const { columns } = tableOf(model, 'odd "name"');
  expect(
    columns.map(({ type, dataType }) => `${type}: ${dataType.kind}`),
  ).toEqual([
    'varchar(10): string',
    'decimal(4,0): decimal',
    'char(16) character set octets: binary',
    'blob sub_type text: string',
    'blob sub_type binary: binary',
    'boolean: boolean',
    'double precision: float',
    'integer[]: opaque',
    'bigint: integer',
  ]);
  expect(columns[0]).toMatchObject({ name: 'größe', collation: 'UNICODE_CI' });
});

it('reads triggers of several events, computed indexes and both kinds of procedure', async () => {
  const model = await read(
    'CREATE TABLE note (id int, body varchar(9))',
    'CREATE DESCENDING INDEX ix_body ON note COMPUTED BY (upper(body))',
    'CREATE TRIGGER logged FOR note AFTER DELETE OR INSERT AS BEGIN END',
    'CREATE PROCEDURE listed (top int = 5) RETURNS (n int NOT NULL) AS BEGIN n = 1; SUSPEND; END',
    'CREATE PROCEDURE single RETURNS (n TYPE OF COLUMN note.body) AS BEGIN END',
  );
  expect(tableOf(model, 'NOTE')).toMatchObject({
    indexes: [{ keys: [{ expression: 'upper(body)', descending: true }] }],
    triggers: [{ timing: 'after', events: ['insert', 'delete'] }],
  });
  expect(model.routines).toMatchObject([
    {
      parameters: [{ name: 'TOP', default: '5' }],
      resultSets: [{ columns: [{ name: 'N', nullable: false }] }],
    },
    { parameters: [{ mode: 'out', type: 'varchar(9)' }], resultSets: [] },
  ]);
});
