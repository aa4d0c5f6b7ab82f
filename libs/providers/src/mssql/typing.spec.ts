import { brief, importErrors, importSql, MSSQL } from '@nx-schema/testing';

const TABLES = `
  CREATE TABLE lap (car int NOT NULL, ms int NOT NULL, name nvarchar(10) NOT NULL, code char(3), price decimal(10,2) NOT NULL, cash money NOT NULL,
    tiny tinyint NOT NULL, day date NOT NULL, doc xml)
  CREATE TABLE car (id int PRIMARY KEY, up int, s datetime2 GENERATED ALWAYS AS ROW START HIDDEN, e datetime2 GENERATED ALWAYS AS ROW END HIDDEN, PERIOD FOR SYSTEM_TIME (s, e))
  CREATE TYPE ids AS TABLE (id bigint NOT NULL)
  CREATE SYNONYM auto FOR dbo.car
  CREATE FUNCTION scalar () RETURNS smallint BEGIN RETURN 1 END
  CREATE FUNCTION inline (@n bigint) RETURNS TABLE RETURN (SELECT id, @n AS n FROM car)
  CREATE FUNCTION multi () RETURNS @t TABLE (a date NOT NULL) AS BEGIN RETURN END
  CREATE PROC other AS SELECT id FROM car
  GO
`;

// The expected types follow the rules in Microsoft's T-SQL reference.
it.each([
  [
    'SELECT car, MIN(ms) AS best, CAST(car AS varchar(9)) AS plate FROM lap GROUP BY car',
    'car int, best int?, plate varchar(9)?',
  ],
  ['SELECT * FROM auto WITH (NOLOCK)', 'id int, up int?'],
  [
    'SELECT c.*, l.ms, c.s FROM lap l LEFT JOIN car c ON c.id = l.car',
    'id int?, up int?, ms int, s datetime2(7)?',
  ],
  [
    'SELECT ms, a.id, b.id b FROM lap RIGHT OUTER JOIN car a JOIN car b ON 1 = 1 ON 1 = 1',
    'ms int?, id int, b int',
  ],
  [
    'SELECT dbo.lap.ms, id FROM (dbo.lap FULL JOIN car ON 1 = 1)',
    'ms int?, id int?',
  ],
  [
    'SELECT i.*, m.a, x.v FROM lap CROSS APPLY inline(car) i OUTER APPLY dbo.multi() m CROSS APPLY (SELECT ms) x (v)',
    'id int, n bigint?, a date?, v int',
  ],
  [
    'WITH a (n) AS (SELECT ms FROM lap), b AS (SELECT n FROM a) SELECT n FROM b',
    'n int',
  ],
  [
    'WITH r AS (SELECT id, 0 AS depth FROM car UNION ALL SELECT NULL, depth + 1 FROM r) SELECT * FROM r',
    'id int?, depth int?',
  ],
  [
    "SELECT tiny AS a, code AS b, NULL AS c FROM lap UNION ALL (SELECT ms, 'four', day FROM lap)",
    'a int, b varchar(4)?, c date?',
  ],
  ['SELECT ISNULL(up, 0) a FROM car GROUP BY ROLLUP (ISNULL(up, 0))', 'a int?'],
  [
    "SELECT ms << 1 a, REPLACE(code, 'a', N'b') b, LEN(CAST(code AS varchar(max))) c FROM {oj lap LEFT JOIN car ON 1 = 1} WHERE MATCH(a-(e)->b) AND CONTAINS(name, 'x', LANGUAGE 1033)",
    'a int?, b nvarchar(4000)?, c bigint?',
  ],
  ['SELECT up FROM car WHERE up IS NOT NULL', 'up int'],
  ['SELECT car, COUNT(*) n FROM lap GROUP BY ROLLUP (car)', 'car int?, n int'],
  [
    "SELECT a = CASE WHEN ms > 1 THEN 'x' ELSE name END, b = CASE ms WHEN 1 THEN 1.5 WHEN 2 THEN ms END, c = IIF(1 = 1, 1, NULL) FROM lap",
    'a nvarchar(10), b numeric(11,1)?, c int?',
  ],
  [
    'SELECT price * 2 a, price + ms b, price / price c, cash * tiny d, price * cash e, -1 f FROM lap',
    'a decimal(12,2)?, b decimal(13,2)?, c decimal(23,13)?, d money?, e decimal(30,6)?, f int',
  ],
  [
    'SELECT SUM(tiny) a, SUM(price) b, AVG(price) c, COUNT_BIG(*) d, ROW_NUMBER() OVER (ORDER BY ms) e FROM lap',
    'a int?, b decimal(38,2)?, c decimal(38,6)?, d bigint, e bigint',
  ],
  [
    "SELECT name + '!' a, name + code b, LEFT(name, 2) c, UPPER(code) d, CONVERT(varchar, ms) e, CONCAT(code, 'x') f FROM lap",
    'a nvarchar(11), b nvarchar(13)?, c nvarchar(2)?, d varchar(3)?, e varchar(30)?, f varchar(4)',
  ],
  [
    "SELECT ISNULL(code, 'long') a, COALESCE(code, 'long') b, NULLIF(ms, 0) c, DATEADD(d, 1, day) d, GETDATE() e, dbo.scalar() f FROM lap",
    'a char(3), b varchar(4), c int?, d date?, e datetime, f smallint?',
  ],
  [
    "SELECT doc.value('a', 'decimal(5,1)') a, n.x.exist('b') b, (SELECT TOP 1 id FROM car) c, (SELECT id FROM car FOR JSON PATH) d FROM lap CROSS APPLY doc.nodes('a') n (x)",
    'a decimal(5,1)?, b bit?, c int?, d nvarchar(max)?',
  ],
  [
    'SELECT * FROM (SELECT car, tiny, price FROM lap) s PIVOT (SUM(price) FOR tiny IN ([1], [2])) p',
    'car int, 1 decimal(38,2)?, 2 decimal(38,2)?',
  ],
  [
    "SELECT * FROM (VALUES (1, 'a'), (2, NULL)) v (a, b), OPENJSON('[]') WITH (c int '$.c') j",
    'a int, b varchar(1)?, c int?',
  ],
])('types %s (case 32)', async (query, columns) => {
  const { model, warnings } = await importSql(
    `${TABLES} CREATE VIEW v AS ${query}`,
    MSSQL,
  );
  expect([brief(model.views[0]?.columns).join(', '), warnings]).toEqual([
    columns,
    [],
  ]);
});

const procedure = async (body: string, settings = {}) => {
  const { model, warnings } = await importSql(
    `${TABLES} CREATE PROC p @ids ids READONLY, @n smallint = 1 OUTPUT AS ${body}`,
    { ...MSSQL, ...settings },
  );
  const routine = model.routines.find(({ name }) => name === 'p')!;
  return {
    routine,
    warnings,
    sets: routine.resultSets?.map(({ columns }) => brief(columns).join(', ')),
  };
};

it.each([
  [
    'BEGIN CREATE TABLE #n (bucket int NOT NULL, hits bigint NULL); SELECT bucket, hits FROM #n; END',
    ['bucket int, hits bigint?'],
  ],
  [
    'DECLARE @t TABLE (a bit NOT NULL), @d date INSERT @t SELECT 1 SELECT *, @d d FROM @t SELECT id, @n n FROM @ids',
    ['a bit, d date?', 'id bigint, n smallint?'],
  ],
  [
    'SELECT COALESCE(up, 0) a, id, id gone INTO #t FROM car ALTER TABLE #t ALTER COLUMN id bigint ALTER TABLE #t DROP COLUMN gone SELECT * FROM #t',
    ['a int?, id bigint?'],
  ],
  [
    'SELECT 1 a IF @n = 1 BEGIN SELECT 2 b SELECT 3 c END',
    ['a int', 'b int', 'c int'],
  ],
  ['SELECT ms INTO #t FROM lap SELECT @n = 1 SELECT * FROM #t', ['ms int']],
  ['IF @n = 1 SELECT id FROM car ELSE SELECT up AS id FROM car', ['id int?']],
  [
    'IF @n = 1 BEGIN SELECT NULL AS id RETURN END IF @n = 2 RETURN 1 SELECT id FROM car',
    ['id int?'],
  ],
  [
    'BEGIN TRY EXEC @n = other END TRY BEGIN CATCH SELECT ERROR_MESSAGE() AS e END CATCH',
    ['id int'],
  ],
  [
    'DELETE car OUTPUT deleted.id WHERE id = 1 UPDATE car SET up = 1 OUTPUT inserted.up INTO @x (a)',
    ['id int'],
  ],
  [
    'DECLARE c CURSOR LOCAL FOR SELECT id FROM car FOR UPDATE OF up IF EXISTS (SELECT 1) INSERT #t EXEC other',
    [],
  ],
  ["EXEC ('x') WITH RESULT SETS ((a int NOT NULL))", ['a int']],
])('finds the result sets of %s (case 35)', async (body, sets) => {
  expect(await procedure(body)).toMatchObject({ sets, warnings: [] });
});

it.each([
  'EXEC (@sql)',
  'SELECT * FROM sys.tables',
  'IF @n = 1 SELECT 1 AS a ELSE SELECT 1 AS b',
  'IF @n = 1 SELECT 1 AS a SELECT 1 AS b',
  'EXEC p',
])('does not guess at %s, and takes a declaration (case 35)', async (body) => {
  expect(await procedure(body)).toMatchObject({
    sets: undefined,
    routine: { unknownResults: true },
    warnings: [expect.stringContaining('NXS205 The rows that dbo.p returns')],
  });
  const declarations = {
    'DBO.P': { resultSets: [{ a: 'nvarchar(5) not null', b: 'int' }] },
  };
  expect(await procedure(body, { declarations })).toMatchObject({
    sets: ['a nvarchar(5), b int?'],
    warnings: [],
  });
});

it('reads parameters', async () => {
  expect((await procedure('RETURN')).routine.parameters).toMatchObject([
    {
      name: '@ids',
      mode: 'in',
      dataType: { kind: 'composite', userType: { name: 'ids' } },
    },
    { name: '@n', mode: 'inout', type: 'smallint', default: '1' },
  ]);
});

it('keeps a column that it cannot type, and builds on a declaration of it (case 31)', async () => {
  const sql =
    'CREATE TABLE t (a int, b AS far.f(a))\nCREATE VIEW v AS SELECT name, 1 AS n FROM sys.tables\nCREATE VIEW w AS SELECT * FROM v';
  const plain = await importSql(sql, MSSQL);
  expect([
    brief(plain.model.tables[0]?.columns),
    brief(plain.model.views[0]?.columns),
  ]).toEqual([
    ['a int?', 'b unknown?'],
    ['name unknown?', 'n int'],
  ]);
  expect(plain.warnings[1]).toMatch(
    /^sql\/schema.sql:2:1: warning NXS205 In dbo.v, the type of name .*"declarations"/,
  );

  const declarations = {
    t: { columns: { B: 'bit' } },
    '[dbo].[v]': { columns: { name: 'sysname not null', typo: 'int' } },
    gone: { columns: {} },
  };
  const { model, warnings } = await importSql(sql, { ...MSSQL, declarations });
  expect([
    brief(model.tables[0]?.columns),
    brief(model.views[1]?.columns),
  ]).toEqual([
    ['a int?', 'b bit?'],
    ['name nvarchar(128)', 'n int'],
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(
      /^schema.config.json:\d+:\d+: warning NXS213 .* gone/,
    ),
    expect.stringContaining('"typo"'),
  ]);
  expect(
    await importErrors(sql, {
      ...MSSQL,
      declarations: { t: { columns: { b: 'strng' } } },
    }),
  ).toEqual([expect.stringContaining('type of t.b is not')]);
});
