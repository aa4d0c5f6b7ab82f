import {
  brief,
  columnsOf,
  generateCode,
  importSql,
  MSSQL,
  namesOf,
  tableOf,
} from '@nx-schema/testing';

const read = (sql: string) => importSql(sql, MSSQL);

it("follows the server's rules for lengths and for nullability", async () => {
  const { model, warnings } = await read(`
    CREATE TYPE Flag FROM bit NOT NULL
    EXEC sp_addtype ssn, 'CHAR(11)', 'not null'
    CREATE TABLE t (id INTEGER, n bigint IDENTITY(-5, 2), a varchar, b NATIONAL CHARACTER VARYING(MAX), c dec, d numeric(9), e float(10),
      f double precision, g time, h [sys].[datetime2](0), i flag, j Flag NULL, k dbo.SSN, l sysname, timestamp, m xml(CONTENT dbo.c), PRIMARY KEY (ID),)
    SET ANSI_NULL_DFLT_OFF ON
    CREATE TABLE strict (a int, b int NULL)`);
  expect(brief(tableOf(model, 't').columns)).toEqual([
    ...[
      'id int',
      'n bigint',
      'a varchar(1)?',
      'b nvarchar(max)?',
      'c decimal(18,0)?',
      'd numeric(9,0)?',
      'e real?',
      'f float?',
      'g time(7)?',
    ],
    ...[
      'h datetime2(0)?',
      'i bit',
      'j bit?',
      'k char(11)',
      'l nvarchar(128)',
      'timestamp rowversion',
      'm xml?',
    ],
  ]);
  expect(columnsOf(model, 't')).toMatchObject({
    n: { identity: { start: '-5', increment: '2' } },
    i: { domain: { schema: 'dbo', name: 'Flag' } },
  });
  expect([brief(tableOf(model, 'strict').columns), warnings]).toEqual([
    ['a int', 'b int?'],
    [],
  ]);
});

it('reads every form of constraint and index', async () => {
  const { model } = await read(`
    CREATE TABLE [a]]b] ("id" int CONSTRAINT PK__ab__3213E83F0CBAE877 PRIMARY KEY WITH FILLFACTOR = 80 ON [PRIMARY], code char(2) UNIQUE CLUSTERED,
      up int FOREIGN KEY REFERENCES [A]]B] ON UPDATE CASCADE ON DELETE SET NULL INDEX ix_up, state char(2) CONSTRAINT df DEFAULT ('x') NOT NULL
      CHECK (state IN ('x', 'yy')), doc xml, INDEX ix_two UNIQUE (code DESC, up) WHERE up > 0) ON [PRIMARY] TEXTIMAGE_ON [PRIMARY]
    ALTER TABLE [a]]b] WITH NOCHECK ADD CONSTRAINT late CHECK (code IN ('a', 'b')), DEFAULT 0 FOR up
    CREATE NONCLUSTERED INDEX ix_cover ON [a]]b] (UP) INCLUDE (STATE) WITH (ONLINE = ON) ON scheme (up)
    CREATE COLUMNSTORE INDEX ix_store ON [a]]b] (up)
    CREATE PRIMARY XML INDEX ix_doc ON [a]]b] (doc)`);
  const table = tableOf(model, 'a]b');
  expect([table.primaryKey, table.uniqueConstraints]).toEqual([
    { columns: ['id'] },
    [{ columns: ['code'], clustered: true }],
  ]);
  expect(table.foreignKeys).toEqual([
    {
      columns: ['up'],
      references: { schema: 'dbo', table: 'a]b', columns: ['id'] },
      onDelete: 'set null',
      onUpdate: 'cascade',
    },
  ]);
  expect(table.indexes).toMatchObject([
    { name: 'ix_cover', keys: [{ column: 'up' }], include: ['state'] },
    { name: 'ix_doc', method: 'xml' },
    { name: 'ix_store', method: 'columnstore' },
    {
      name: 'ix_two',
      unique: true,
      keys: [{ column: 'code', descending: true }, { column: 'up' }],
      filter: '[up] > 0',
    },
    { name: 'ix_up', keys: [{ column: 'up' }] },
  ]);
  const { code, up, state } = columnsOf(model, 'a]b');
  expect([code.allowedValues, up.default]).toEqual([undefined, '0']);
  expect(state).toMatchObject({
    default: "'x'",
    defaultName: 'df',
    nullable: false,
    allowedValues: ['x ', 'yy'],
  });
});

it.each([
  [
    'a BETWEEN 1 AND 5 AND b != 0',
    '(([a]>=(1) AND [a]<=(5)) AND [b]<>(0))',
    '[a] >= 1 AND [a] <= 5 AND [b] <> 0',
  ],
  [
    'A IN (1, 2, -3) OR a IS NULL',
    '([a]=(-3) OR [a]=(2) OR [a]=(1) OR [a] IS NULL)',
    '[a] IN (1, 2, -3) OR [a] IS NULL',
  ],
  ['a NOT IN (1, 2)', '(NOT ([a]=(2) OR [a]=(1)))', 'NOT [a] IN (1, 2)'],
  [
    "CAST(a AS varchar) NOT LIKE '1%'",
    "(NOT CONVERT([varchar](30),[a],(0)) like '1%')",
    "NOT convert(varchar(30), [a]) LIKE '1%'",
  ],
  [
    'YEAR(CURRENT_TIMESTAMP) > (a - (b - 1)) * 2',
    '(datepart(year,getdate())>([a]-([b]-(1)))*(2))',
    'datepart(year, getdate()) > ([a] - ([b] - 1)) * 2',
  ],
])(
  "prints %s as it prints the server's form",
  async (written, stored, printed) => {
    const { model } = await read(
      `CREATE TABLE t (a int, b int, CHECK (${written}), CHECK ${stored})`,
    );
    expect(
      tableOf(model, 't').checks.map(({ expression }) => expression),
    ).toEqual([printed, printed]);
  },
);

it('reads special tables, columns and objects', async () => {
  const { model } = await read(`
    CREATE TABLE fast (id int PRIMARY KEY NONCLUSTERED HASH WITH (BUCKET_COUNT = 8), a int INDEX ix HASH WITH (BUCKET_COUNT = 8)) WITH (MEMORY_OPTIMIZED = ON, DURABILITY = SCHEMA_ONLY)
    CREATE TABLE person (id int, mail varchar(9) MASKED WITH (FUNCTION = 'email()'), rare int SPARSE NULL, rest xml COLUMN_SET FOR ALL_SPARSE_COLUMNS) AS NODE
    CREATE TABLE likes (CONSTRAINT ec CONNECTION (person TO person)) AS EDGE
    CREATE UNIQUE INDEX ux ON likes ($from_id, $to_id)
    CREATE TABLE log (a int, INDEX cci CLUSTERED COLUMNSTORE) WITH (LEDGER = ON (APPEND_ONLY = ON))
    CREATE TYPE ids AS TABLE (id int PRIMARY KEY, note nvarchar(5))
    CREATE SEQUENCE up AS tinyint NO CACHE CREATE SEQUENCE down AS int INCREMENT BY -1 MAXVALUE 9 CYCLE CACHE 5
    CREATE SYNONYM people FOR other.dbo.person`);
  expect(tableOf(model, 'fast')).toMatchObject({
    memoryOptimized: true,
    indexes: [{ method: 'hash', keys: [{ column: 'a' }] }],
  });
  expect(columnsOf(model, 'person')).toMatchObject({
    $node_id: { maintained: 'graph' },
    mail: { mask: 'email()' },
    rare: { sparse: true },
    rest: { maintained: 'column set' },
  });
  expect([
    tableOf(model, 'likes').graph,
    namesOf(tableOf(model, 'likes').columns),
  ]).toEqual(['edge', ['$edge_id', '$from_id', '$to_id']]);
  expect(tableOf(model, 'log')).toMatchObject({
    ledger: 'append-only',
    columns: [{}, { name: 'ledger_start_transaction_id', hidden: true }, {}],
  });
  expect(brief(model.compositeTypes[0]?.columns)).toEqual([
    'id int',
    'note nvarchar(5)?',
  ]);
  expect(model.sequences).toMatchObject([
    { name: 'down', start: '9', minimum: '-2147483648', cycles: true },
    { name: 'up', start: '0', maximum: '255' },
  ]);
  expect(model.synonyms).toEqual([
    {
      schema: 'dbo',
      name: 'people',
      target: { database: 'other', schema: 'dbo', name: 'person' },
    },
  ]);
});

it('gives the cases of names, keys and written columns the right entities (cases 16, 22, 23, 26, 27 and 31)', async () => {
  const { model } = await read(`
    CREATE SCHEMA shop; CREATE SCHEMA depot;
    CREATE TABLE shop.item (id int PRIMARY KEY);
    CREATE TABLE depot.item (code varchar(9) PRIMARY KEY, shop_item_id int REFERENCES shop.item);
    CREATE TABLE locker (id int PRIMARY KEY);
    CREATE TABLE lease (id int PRIMARY KEY, locker_id int NOT NULL REFERENCES locker (id), ended date NULL);
    CREATE UNIQUE INDEX ux_open_lease ON lease (locker_id) WHERE ended IS NULL;
    CREATE TABLE cat (id int PRIMARY KEY, chip int); CREATE INDEX ix_lookup ON cat (chip);
    CREATE TABLE dog (id int PRIMARY KEY, tag int); CREATE UNIQUE INDEX ix_lookup ON dog (tag);
    CREATE TABLE dbo.rate (id int PRIMARY KEY, pct int NOT NULL,
      since datetime2 GENERATED ALWAYS AS ROW START NOT NULL, till datetime2 GENERATED ALWAYS AS ROW END HIDDEN NOT NULL,
      PERIOD FOR SYSTEM_TIME (since, till)) WITH (SYSTEM_VERSIONING = ON (HISTORY_TABLE = dbo.rate_past));
    CREATE TABLE draft (id int PRIMARY KEY, body nvarchar(200), stamp timestamp);
    CREATE TABLE sku (id int PRIMARY KEY, qty int NULL, on_hand AS ISNULL(qty, 0),
      label AS CAST(id AS varchar(12)) PERSISTED NOT NULL, CONSTRAINT uq_label UNIQUE (label));
    CREATE TABLE odd (level tinyint NOT NULL, node hierarchyid);`);

  expect([
    tableOf(model, 'cat').indexes,
    tableOf(model, 'dog').indexes,
  ]).toMatchObject([[{ unique: false }], [{ unique: true }]]);
  expect(tableOf(model, 'lease').indexes[0]?.filter).toBe('[ended] IS NULL');
  expect(tableOf(model, 'rate').temporal).toEqual({
    start: 'since',
    end: 'till',
    history: { schema: 'dbo', name: 'rate_past' },
  });
  expect(tableOf(model, 'rate_past').historyOf).toEqual({
    schema: 'dbo',
    name: 'rate',
  });
  expect(columnsOf(model, 'draft').stamp).toMatchObject({
    maintained: 'rowversion',
    dataType: { kind: 'binary', length: 8 },
  });
  expect(brief(tableOf(model, 'sku').columns).slice(2)).toEqual([
    'on_hand int',
    'label varchar(12)',
  ]);

  const code = generateCode(model);
  expect(
    code.plan.schemas[0]?.entities.find(({ source }) => source.name === 'lease')
      ?.finders,
  ).toEqual([]);
  expect(
    code.typeErrors(`
      holds<Same<e.depot.ItemRelations, { shopItem: e.shop.Item | null }>>();
      holds<Same<e.LockerRelations, { leases: e.Lease[] }>>();
      holds<Same<e.NewRate, { id: number; pct: number }>>();
      holds<Same<(typeof e.rateColumnNames)['till'], 'till'>>();
      holds<Same<e.RatePast, e.Rate>>();
      holds<Same<[e.NewRatePast | e.RatePastUpdate], [never]>>();
      holds<Same<e.Draft['stamp'], Uint8Array>>();
      holds<Same<keyof e.DraftUpdate, 'id' | 'body'>>();
      holds<Same<e.NewSku, { id: number; qty?: number | null }>>();
      holds<Same<e.Odd, { level: number; node: unknown }>>();`),
  ).toEqual([]);
});
