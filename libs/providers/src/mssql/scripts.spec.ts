import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SchemaError, serializeModel } from '@nx-schema/model';
import {
  brief,
  columnsOf,
  importErrors,
  importSql,
  MSSQL,
  namesOf,
  REPO_ROOT,
  tableOf,
  type Files,
} from '@nx-schema/testing';
import fc from 'fast-check';
import iconv from 'iconv-lite';

const read = (sql: string | Files, settings = {}) =>
  importSql(sql, { ...MSSQL, ...settings });

it('passes quietly over all that cannot change the schema', async () => {
  const { model, warnings } = await read(`
    USE [master]
    CREATE DATABASE shop ON PRIMARY (NAME = N'a', FILENAME = N'C:\\a.mdf') LOG ON (NAME = b, FILENAME = 'b')
    ALTER DATABASE shop SET SINGLE_USER WITH ROLLBACK IMMEDIATE
    /* a /* nested
    GO
    */ CREATE TABLE commented (a int) */
    CREATE TABLE a (id int, note varchar(20) DEFAULT '
GO
')
    go 2 -- twice
    CREATE LOGIN app WITH PASSWORD = 'hunter2' DROP USER IF EXISTS app ALTER ROLE r DROP MEMBER app
    GRANT CREATE TABLE, SELECT ON SCHEMA::dbo TO app WITH GRANT OPTION
    INSERT a SELECT 1, 'CREATE TABLE quoted (a int)' UNION ALL SELECT 2, CASE WHEN 1 = 1 THEN 'x' ELSE 'y' END
    UPDATE a SET id = CASE id WHEN 1 THEN 2 END FROM a INNER MERGE JOIN a b ON 1 = 1 DELETE a
    MERGE a USING a s ON 1 = 0 WHEN MATCHED THEN UPDATE SET id = 1 WHEN NOT MATCHED THEN INSERT (id) VALUES (1);
    CREATE TABLE #scratch (id int) CREATE INDEX ix ON #scratch (id) SELECT * INTO #copy FROM a DROP TABLE #scratch
    SELECT id INTO b FROM a
    GO
    CREATE PROCEDURE p AS CREATE TABLE staging (id int) DROP TABLE a
    GO
    CREATE TRIGGER audit ON DATABASE FOR CREATE_TABLE AS PRINT 'x'`);
  expect([
    namesOf(model.tables),
    brief(tableOf(model, 'b').columns),
    warnings,
  ]).toEqual([['a', 'b'], ['id int?'], []]);
  expect(serializeModel(model)).not.toContain('hunter2');
});

it('finds where each routine ends in a script with no GO', async () => {
  const { model, warnings } = await read(`
    CREATE TABLE a (id int)
    CREATE VIEW v AS SELECT id FROM a
    CREATE TRIGGER t ON A INSTEAD OF DELETE, INSERT AS BEGIN IF UPDATE(id) RETURN END
    CREATE TABLE b (id int)
    CREATE FUNCTION f () RETURNS int WITH SCHEMABINDING, RETURNS NULL ON NULL INPUT BEGIN RETURN 1 END
    CREATE PROC p AS SELECT 1 AS n
    CREATE PROC q AS SELECT 2 AS n
    CREATE TABLE swallowed (id int)`);
  expect([model.tables, model.views, model.routines].map(namesOf)).toEqual([
    ['a', 'b'],
    ['v'],
    ['f', 'p', 'q'],
  ]);
  expect(tableOf(model, 'a').triggers).toMatchObject([
    { name: 't', timing: 'instead of', events: ['insert', 'delete'] },
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/:9:5: warning NXS203 .* put GO before it/),
  ]);
});

it('gives migrations the model of their result', async () => {
  const { model, warnings } = await read({
    'V1__start.sql': `CREATE TABLE Boat (Id int PRIMARY KEY, len int NOT NULL DEFAULT 1, gone int DEFAULT 2, name varchar(5) NOT NULL)
      CREATE TABLE Trip (BoatId int CONSTRAINT fk REFERENCES Boat (Id)) CREATE INDEX ix ON Boat (len) CREATE INDEX old ON Trip (BoatId)
      CREATE TABLE Doomed (a int) EXEC('CREATE VIEW v AS SELECT 1 AS one')`,
    'V2__rename.sql': `EXEC sp_rename 'dbo.Boat', 'Ship' EXEC sp_rename N'[Ship].[len]', N'Length', N'COLUMN'
      EXEC sp_rename @objname = 'Ship.Id', @newname = 'No' EXEC sp_rename 'Ship.ix', 'ix_length', 'INDEX' EXEC sp_rename 'fk', 'fk_ship'
      GO
      CREATE SCHEMA sea
      GO
      ALTER SCHEMA sea TRANSFER dbo.Ship
      GO
      ALTER VIEW v AS SELECT 2 AS two`,
    'V10__drop.sql': `ALTER TABLE sea.Ship DROP CONSTRAINT DF__Boat__gone__1273C1CD, COLUMN gone ALTER TABLE sea.Ship ALTER COLUMN name nvarchar(9)
      DROP INDEX Trip.old DROP TABLE IF EXISTS Doomed, Never ALTER TABLE Trip NOCHECK CONSTRAINT ALL ALTER TABLE Trip WITH CHECK CHECK CONSTRAINT fk_ship`,
  });
  const direct =
    await read(`CREATE TABLE sea.Ship (No int PRIMARY KEY, Length int NOT NULL DEFAULT 1, name nvarchar(9), INDEX ix_length (Length))
    CREATE TABLE Trip (BoatId int CONSTRAINT fk_ship REFERENCES sea.Ship) CREATE VIEW v AS SELECT 2 AS two`);
  expect([serializeModel(model), warnings]).toEqual([
    serializeModel(direct.model),
    [],
  ]);
});

it('works out guards, and the SQL that scripts put together', async () => {
  const { model, warnings } = await read({
    '1.sql': `
      IF OBJECT_ID(N'[dbo].[a]', 'U') IS NULL CREATE TABLE a (id int) ELSE CREATE TABLE wrong (id int)
      IF OBJECT_ID('a') IS NULL CREATE TABLE wrong (id int)
      IF EXISTS (SELECT * FROM sys.objects WHERE object_id = OBJECT_ID('none') AND type IN ('U')) DROP TABLE a
      IF NOT EXISTS (SELECT 1 FROM history WHERE id = 1) BEGIN CREATE TABLE a (other int); ALTER TABLE a ADD b int; END;
      IF COL_LENGTH('a', 'b') IS NULL ALTER TABLE a ADD wrong int
      IF 1 = 0 CREATE TABLE wrong (id int)
      BEGIN TRY DROP VIEW none END TRY BEGIN CATCH CREATE TABLE wrong (id int) END CATCH
      DECLARE @schema sysname = SCHEMA_NAME(), @text sql_variant
      EXEC(N'CREATE TABLE ' + QUOTENAME(@schema) + N'.made (id int)')
      SET @text = N'It''s made.'
      EXEC sp_addextendedproperty 'MS_Description', @text, 'SCHEMA', @schema, 'TABLE', N'made', 'COLUMN', N'ID'
      SELECT @schema = name FROM sys.schemas
      EXEC('DROP TABLE ' + @schema + '.made')`,
  });
  expect(
    model.tables.map(({ name, columns }) => [name, namesOf(columns)]),
  ).toEqual([
    ['a', ['id', 'b']],
    ['made', ['id']],
  ]);
  expect(columnsOf(model, 'made').id.comment).toBe("It's made.");
  expect(warnings).toEqual([
    expect.stringMatching(
      /1.sql:14:7: warning NXS203 This SQL is put together at run time/,
    ),
  ]);
});

it.each([
  ["IF OBJECT_ID('t', 'V') IS NOT NULL DROP VIEW t", 'id n'],
  [
    "IF EXISTS (SELECT * FROM sys.columns WHERE object_id = OBJECT_ID('t') AND name = 'old') ALTER TABLE t DROP COLUMN n",
    'id n',
  ],
  [
    "IF EXISTS (SELECT 1 FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_NAME = 't' AND COLUMN_NAME = 'n') ALTER TABLE t DROP COLUMN n",
    'id',
  ],
  [
    "IF EXISTS (SELECT * FROM sysobjects WHERE name = 't' AND type IN ('P', 'PC')) DROP TABLE t",
    'id n',
  ],
  [
    "IF OBJECTPROPERTY(OBJECT_ID('none'), 'IsUserTable') = 1 DROP TABLE t",
    'id n',
  ],
  [
    "IF OBJECT_ID('t') IS NOT NULL RETURN CREATE TABLE t (a int)\nGO\nALTER TABLE t ADD z int",
    'id n z',
  ],
  [
    'IF @@ERROR <> 0 BEGIN ROLLBACK RETURN END ALTER PARTITION FUNCTION f() MERGE RANGE (1) ALTER TABLE t ADD z int',
    'id n z',
  ],
  [
    'CREATE TABLE tempdb.dbo.a (a int) CREATE SCHEMA s CREATE TABLE t (a int)',
    'id n',
  ],
])('follows the migration %s', async (sql, columns) => {
  const { model, warnings } = await read({
    '1.sql': 'CREATE TABLE t (id int, n int)',
    '2.sql': sql,
  });
  expect([namesOf(model.tables[0]!.columns).join(' '), warnings]).toEqual([
    columns,
    [],
  ]);
});

it("follows Entity Framework's way to drop a default, describe a column and add a period", async () => {
  const { model, warnings } = await read(`
    CREATE TABLE t (id int PRIMARY KEY, n int DEFAULT 1, s datetime2 NOT NULL, e datetime2 NOT NULL);
    DECLARE @var0 sysname, @text sql_variant;
    SELECT @var0 = [d].[name] FROM [sys].[default_constraints] [d] INNER JOIN [sys].[columns] [c] ON [d].[parent_column_id] = [c].[column_id]
    WHERE ([d].[parent_object_id] = OBJECT_ID(N'[t]') AND [c].[name] = N'n');
    IF @var0 IS NOT NULL EXEC(N'ALTER TABLE [t] DROP CONSTRAINT [' + @var0 + '];');
    SET @text = CONCAT(N'a', NCHAR(10), N'b');
    EXEC sp_addextendedproperty 'MS_Description', @text, 'SCHEMA', 'dbo', 'TABLE', N't';
    ALTER TABLE t ADD PERIOD FOR SYSTEM_TIME (s, e) ALTER TABLE t SET (SYSTEM_VERSIONING = ON)`);
  expect([columnsOf(model, 't').n.default, warnings]).toEqual([undefined, []]);
  expect(model.tables).toMatchObject([
    { comment: 'a\nb', temporal: { start: 's', end: 'e' } },
  ]);
});

it('carries an identity into a table that a query makes', async () => {
  const { model } =
    await read(`CREATE TABLE t (id int IDENTITY(5, 1)) SELECT * INTO u FROM t
    SELECT a.id INTO v FROM t a JOIN t b ON 1 = 1 SELECT IDENTITY(int, 7, 1) AS id INTO w FROM t
    SELECT IDENTITY(int, -3, -1) AS id INTO x FROM t`);
  expect(
    model.tables.map(({ columns }) => columns[0]?.identity?.start),
  ).toEqual(['5', '5', undefined, '7', '-3']);
});

it("keeps a history table's columns in step, and the table when versioning ends", async () => {
  const create = `CREATE TABLE t (id int IDENTITY PRIMARY KEY)
    ALTER TABLE t ADD s datetime2 GENERATED ALWAYS AS ROW START, e datetime2 GENERATED ALWAYS AS ROW END, PERIOD FOR SYSTEM_TIME (s, e)
    ALTER TABLE t SET (SYSTEM_VERSIONING = ON (HISTORY_TABLE = old.t, HISTORY_RETENTION_PERIOD = 6 MONTHS))
    ALTER TABLE t ADD late int`;
  const columns = ['id int', 's datetime2(7)', 'e datetime2(7)', 'late int?'];
  expect(brief((await read(create)).model.tables[1]?.columns)).toEqual(columns);
  const { tables } = (
    await read(
      `${create} ALTER TABLE t SET (SYSTEM_VERSIONING = OFF) DROP TABLE t`,
    )
  ).model;
  expect(
    tables.map((table) => [
      table.schema,
      table.historyOf,
      brief(table.columns),
    ]),
  ).toEqual([['old', undefined, columns]]);
});

it('reads one file per object in any order', async () => {
  const objects = [
    'CREATE SCHEMA App',
    'CREATE TYPE app.code FROM char(3) NOT NULL',
    'CREATE TABLE app.teams (id int PRIMARY KEY, lead int REFERENCES APP.people, code app.code)',
    'CREATE TABLE app.people (id int PRIMARY KEY, team int REFERENCES app.teams, twice AS app.f(id))',
    'ALTER TABLE app.people ADD age int',
    "IF COL_LENGTH('app.teams', 'size') IS NULL ALTER TABLE app.teams ADD size int",
    'CREATE INDEX ix ON app.people (age)',
    'CREATE VIEW app.v AS SELECT * FROM people',
    'CREATE FUNCTION app.f (@n int) RETURNS bigint AS BEGIN RETURN @n END',
    "EXEC sp_addextendedproperty 'MS_Description', 'Years.', 'SCHEMA', 'app', 'VIEW', 'v', 'COLUMN', 'age'",
  ];
  const readAll = (list: string[]) =>
    read(
      Object.fromEntries(list.map((sql, index) => [`file-${index}.sql`, sql])),
    );
  const { model } = await readAll(objects);
  expect([
    brief(model.views[0]?.columns),
    columnsOf(model, 'v').age.comment,
  ]).toEqual([['id int', 'team int?', 'twice bigint?', 'age int?'], 'Years.']);
  await fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(objects, { minLength: objects.length }),
      async (shuffled) => {
        expect(await readAll(shuffled)).toMatchObject({ model, warnings: [] });
      },
    ),
    { seed: 3, numRuns: 50 },
  );
});

it('follows SQLCMD', async () => {
  const files = {
    'main.sql':
      ':on error exit\n:setvar Size "20"\n:setvar Folder Parts\n-- :r ignored.sql\n:r .\\$(Folder)\\TABLE.sql\n',
    'parts/table.sql':
      "CREATE TABLE [$(Owner)].$(prefix)_t (a varchar($(size)) DEFAULT '$(Owner) $(Unset)')",
  };
  const { model } = await read(files, {
    variables: { owner: 'app', Prefix: 'x', Size: '1' },
  });
  expect(model.tables).toMatchObject([
    {
      schema: 'app',
      name: 'x_t',
      columns: [{ type: 'varchar(20)', default: "'app $(Unset)'" }],
    },
  ]);
  expect(await importErrors(files, MSSQL)).toEqual([
    expect.stringMatching(
      /table.sql:1:1: error NXS201 .*\$\(Owner\) has no value/,
    ),
  ]);
});

it.each(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])(
  'reads %s with Windows line ends',
  async (encoding) => {
    const { model } = await read({
      'A.SQL': iconv.encode(
        'CREATE TABLE größe (a int)\r\nGO\r\nCREATE TABLE b (a int)',
        encoding,
        { addBOM: true },
      ),
    });
    expect(namesOf(model.tables)).toEqual(['b', 'größe']);
  },
);

describe('faults', () => {
  it('shows every syntax error at once, and none that follows from one', async () => {
    const errors = await importErrors(
      {
        'a.sql':
          "CREATE TABLE a (id int,\n  b int c int)\nCREATE INDEX ix ON a (id)\nIF 1 = 1 BEGIN CREATE TABEL x END\nCREATE VIEW v AS SELECT FROM a\nGO\nPRINT 'hunter2",
        'b.sql': 'CREATE TABLE b (id int\nGO',
      },
      MSSQL,
    );
    expect(errors).toEqual([
      'sql/a.sql:2:9: error NXS209 Expected "," or ")", but found "c".',
      'sql/a.sql:4:23: error NXS209 Expected a kind of object, such as TABLE, but found "TABEL".',
      'sql/a.sql:5:25: error NXS209 Expected a value, but found "FROM".',
      'sql/a.sql:7:7: error NXS209 This string is never closed.',
      'sql/b.sql:2:1: error NXS209 Expected "," or ")", but found the end of the batch.',
    ]);
  });

  it.each([
    [
      { 'a.sql': 'ALTER TABLE gone ADD a int' },
      /a.sql:1:1: error NXS201 .*dbo.gone does not exist/,
    ],
    [{ 'a.sql': 'CREATE TABLE t (a int, A int)' }, /has a column "A" already/],
    [
      { 'a.sql': 'CREATE TABLE t (a int, PRIMARY KEY (b))' },
      /has no column "b"/,
    ],
    [
      { 'a.sql': 'CREATE TABLE t (a int)', 'b.sql': 'CREATE TABLE T (a int)' },
      /b.sql:1:1: .*already defined at sql\/a.sql:1/,
    ],
    [{ '1.sql': 'DROP TABLE t' }, /the table "t" does not exist/],
    [
      { 'a.sql': 'CREATE VIEW v AS SELECT 1 AS a, 2' },
      /Column 2 of dbo.v has no name/,
    ],
    [{ 'a.sql': 'CREATE TABLE $schema$.t (a int)' }, /\$schema\$ has no value/],
    [{ 'a.sql': ':r a.sql' }, /includes itself/],
    [
      { 'a.sql': "DECLARE @s varchar(9) = 'EXEC(@s)' EXEC(@s)" },
      /nested more than 32/,
    ],
    [
      { 'a.sql': `CREATE VIEW v AS SELECT ${'('.repeat(50_000)}1` },
      /nested too deeply/,
    ],
  ])('refuses %#', async (files, message) => {
    expect(await importErrors(files, MSSQL)).toEqual([
      expect.stringMatching(message),
    ]);
  });

  it.each([
    [
      'CREATE TABLE t (a int REFERENCES gone (id))',
      /NXS211 .*dbo.gone, which is not defined/,
    ],
    [
      'CREATE TABLE t (a intger)',
      /NXS205 In dbo.t, the type of a \(intger\) is not known/,
    ],
    [
      "CREATE TABLE t (a int) EXEC sp_bindefault 'zero', 't.a'",
      /NXS203 This call of sp_bindefault/,
    ],
    [
      'CREATE TABLE t (a int) CREATE TABLE files AS FILETABLE',
      /NXS203 The file table files/,
    ],
    [
      "CREATE TABLE t (a int) CREATE TABLE u (a int) IF DB_NAME() = 'Test' DROP TABLE t",
      /NXS203 Only a server could tell/,
    ],
    [
      'BEGIN TRAN CREATE TABLE t (a int) ROLLBACK',
      /NXS203 ROLLBACK is not followed/,
    ],
    ['CREATE PROC p AS SELECT 1 +', /:1:28: warning NXS210/],
  ])('warns of %s', async (sql, message) => {
    expect((await read(sql)).warnings[0]).toMatch(message);
  });

  it('answers mangled input with a model or with diagnostics, and nothing else', async () => {
    const folder = join(REPO_ROOT, 'apps/staff');
    const example = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.sql'))
      .sort();
    const specs = ['tables', 'scripts', 'typing'].flatMap(
      (name) =>
        readFileSync(join(__dirname, `${name}.spec.ts`), 'utf8').match(
          /`[^`]*CREATE[^`]*`/g,
        ) ?? [],
    );
    const samples = [
      example
        .map((file) => readFileSync(join(folder, file), 'utf8'))
        .join('\nGO\n'),
      ...specs.map((text) => text.slice(1, -1)),
    ];
    const pieces = samples.map((sample) => sample.match(/\w+|\s+|./g) ?? []);
    const junk = fc.constantFrom(
      ...new Set(pieces.flat()),
      "'",
      '[',
      '"',
      '/*',
      '\nGO\n',
      '$(',
      '{',
      '::',
      '9'.repeat(30),
      '__proto__',
      'constructor',
    );
    const edits = fc.array(
      fc.tuple(fc.nat(), fc.nat(6), fc.array(junk, { maxLength: 3 })),
      { minLength: 1, maxLength: 4 },
    );

    const outcomes = new Set<string>();
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...pieces),
        edits,
        async (original, changes) => {
          const mangled = [...original];
          for (const [place, count, inserted] of changes)
            mangled.splice(place % (mangled.length + 1), count, ...inserted);
          try {
            await read(mangled.join(''));
            outcomes.add('model');
          } catch (thrown) {
            if (
              !(thrown instanceof SchemaError) ||
              thrown.message.includes('NXS105')
            )
              throw thrown;
            outcomes.add('diagnostics');
          }
        },
      ),
      { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
    );
    expect(outcomes.size).toBe(2);
  });
});
