import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  brief,
  columnsOf,
  generateCode,
  importErrors,
  importSql,
  liveProject,
  namesOf,
  tableOf,
  tempFolder,
} from '@nx-schema/testing';
import Sqlite from 'better-sqlite3';

const SQLITE = { provider: 'sqlite3' };

describe('tables', () => {
  it('knows which key is the rowid (case 28)', async () => {
    const { model } = await importSql(
      `CREATE TABLE memo (id INTEGER, body TEXT, PRIMARY KEY (id));
       CREATE TABLE stub (id INT PRIMARY KEY, body TEXT);
       CREATE TABLE quirk (id INTEGER PRIMARY KEY DESC);
       CREATE TABLE bare (id INTEGER PRIMARY KEY) WITHOUT ROWID;`,
      SQLITE,
    );
    expect(
      namesOf(model.tables.filter(({ columns }) => columns[0]!.identity)),
    ).toEqual(['memo']);
    expect(
      generateCode(model).typeErrors(`
        holds<Same<e.Memo, { id: number; body: string | null }>>();
        holds<Same<e.NewMemo, { id?: number; body?: string | null }>>();
        holds<Same<e.NewStub, { id: number; body?: string | null }>>();`),
    ).toEqual([]);
  });

  it('reads generated columns (case 29)', async () => {
    const { model } = await importSql(
      'CREATE TABLE rod (id INTEGER PRIMARY KEY, cm REAL NOT NULL, mm REAL AS (cm * 10) STORED, m REAL AS (cm / 100));',
      SQLITE,
    );
    expect(
      tableOf(model, 'rod').columns.map(({ generated }) => generated),
    ).toEqual([
      undefined,
      undefined,
      { expression: 'cm * 10', stored: true },
      { expression: 'cm / 100', stored: false },
    ]);
    expect(
      generateCode(model).typeErrors(
        'holds<Same<e.NewRod, { id?: number; cm: number }>>();',
      ),
    ).toEqual([]);
  });

  it('reads what only the text of a statement holds', async () => {
    const { model } = await importSql(
      `CREATE TABLE [Locker] (ID integer CONSTRAINT pk PRIMARY KEY);
       CREATE TABLE lease (
         locker_id int CONSTRAINT fk_one REFERENCES LOCKER DEFERRABLE INITIALLY DEFERRED, -- a comment, (with) marks
         spare_id int, ended date,
         state text COLLATE NOCASE CONSTRAINT needed NOT NULL CHECK (state IN ('ajar', 'shut')),
         tag text CHECK (tag IN ('x') OR spare_id > 9),
         CONSTRAINT fk_two FOREIGN KEY (spare_id) REFERENCES locker (id) ON UPDATE SET NULL);
       CREATE UNIQUE INDEX ux_open ON lease (locker_id, lower(tag) DESC) WHERE ended IS NULL;
       CREATE TRIGGER watch AFTER UPDATE OF state, tag ON lease WHEN new.tag <> 'begin' BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; END;`,
      SQLITE,
    );
    const references = { table: 'Locker', columns: ['ID'] };
    expect(tableOf(model, 'lease')).toMatchObject({
      foreignKeys: [
        {
          name: 'fk_one',
          columns: ['locker_id'],
          deferrable: 'deferred',
          references,
        },
        {
          name: 'fk_two',
          columns: ['spare_id'],
          onUpdate: 'set null',
          references,
        },
      ],
      indexes: [
        {
          filter: 'ended IS NULL',
          keys: [
            { column: 'locker_id' },
            { expression: 'lower(tag)', descending: true },
          ],
        },
      ],
      triggers: [
        {
          timing: 'after',
          columns: ['state', 'tag'],
          condition: "new.tag <> 'begin'",
        },
      ],
    });
    expect(namesOf(tableOf(model, 'lease').checks)).toEqual([
      undefined,
      undefined,
    ]);
    const { state, tag } = columnsOf(model, 'lease');
    expect([state.collation, state.allowedValues, tag.allowedValues]).toEqual([
      'nocase',
      ['ajar', 'shut'],
      undefined,
    ]);
  });

  it('maps declared types, and calls a column with none unknown', async () => {
    const { model, warnings } = await importSql(
      'CREATE TABLE t (a BIGINT NOT NULL, b BOOLEAN NOT NULL, c DECIMAL( 9, 2 ) NOT NULL, d DATETIME NOT NULL, e BLOB NOT NULL, f);',
      SQLITE,
    );
    expect(
      generateCode(model).typeErrors(
        'holds<Same<e.T, { a: string; b: boolean; c: string; d: string; e: Uint8Array; f: unknown }>>();',
      ),
    ).toEqual([]);
    expect(columnsOf(model, 't').c.type).toBe('decimal(9,2)');
    expect(warnings).toEqual([
      expect.stringMatching(/schema\.sql:1:1: warning NXS205 .* f \(any\)/),
    ]);
  });
});

describe('views', () => {
  const BASE =
    'CREATE TABLE hive (id integer PRIMARY KEY, name text NOT NULL, kg real NOT NULL, parent_id int);';

  it.each([
    [
      'SELECT h.name, p.name AS up FROM hive h LEFT JOIN hive p ON p.id = h.parent_id',
      ['name text', 'up text?'],
    ],
    [
      'SELECT h.name, p.name up FROM hive h RIGHT OUTER JOIN hive p USING (id)',
      ['name text?', 'up text'],
    ],
    [
      'SELECT name, count(*) n, sum(kg) AS kg FROM hive GROUP BY name',
      ['name text', 'n integer', 'kg real?'],
    ],
    ['SELECT name, max(id) AS id FROM hive', ['name text?', 'id integer?']],
    ['SELECT (SELECT name FROM hive) AS name', ['name text?']],
    ['SELECT id FROM hive UNION SELECT parent_id FROM hive', ['id integer?']],
    [
      `SELECT name || '!' AS a, id / 2 AS b, coalesce(parent_id, 0) AS c, CASE WHEN id THEN 'x' END d FROM hive`,
      ['a text', 'b integer?', 'c integer', 'd text?'],
    ],
    [
      'WITH q(n) AS (SELECT name FROM hive) SELECT q.*, s.id FROM q, (SELECT * FROM hive) s',
      ['n text', 'id integer'],
    ],
    [
      'WITH RECURSIVE hive(id) AS (SELECT 1 UNION SELECT NULL FROM hive) SELECT id FROM hive',
      ['id any?'],
    ],
  ])('types %s', async (query, columns) => {
    const { model } = await importSql(
      `${BASE} CREATE VIEW v AS ${query};`,
      SQLITE,
    );
    expect(brief(model.views[0]!.columns)).toEqual(columns);
  });

  it('leaves out one that cannot run, and says so', async () => {
    const { model, warnings } = await importSql(
      `${BASE} CREATE VIRTUAL TABLE docs USING fts5(body); CREATE VIEW good AS SELECT id FROM hive; CREATE VIEW stale AS SELECT gone FROM hive;`,
      SQLITE,
    );
    expect(namesOf([...model.tables, ...model.views])).toEqual([
      'docs',
      'hive',
      'good',
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/stale is left out.*no such column: gone/),
    ]);
  });
});

describe('files', () => {
  it('runs them in whatever order works, with annotations and without down parts', async () => {
    const { model, definitions } = await importSql(
      {
        'a.sql': '.mode box\nCREATE INDEX ix ON pond (depth);',
        'm/1.sql':
          '-- +goose Up\n-- @description Still water.\nCREATE TABLE pool (id int);\n-- +goose Down\nDROP TABLE pool;',
        'm/2.sql':
          'ALTER TABLE pool ADD depth int; ALTER TABLE pool RENAME TO pond',
      },
      SQLITE,
    );
    expect(model.tables).toMatchObject([
      { name: 'pond', comment: 'Still water.', indexes: [{ name: 'ix' }] },
    ]);
    expect(definitions[0]!.position).toEqual({
      file: 'sql/m/1.sql',
      line: 3,
      column: 1,
    });
  });

  it('reads a dump with a virtual table, and leaves its inner tables out', async () => {
    const { model } = await importSql(
      `PRAGMA foreign_keys=OFF; BEGIN TRANSACTION; PRAGMA writable_schema=ON;
       INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','docs','docs',0,'CREATE VIRTUAL TABLE docs USING fts5(body)');
       CREATE TABLE IF NOT EXISTS 'docs_data'(id INTEGER PRIMARY KEY, block BLOB);
       CREATE TABLE sqlite_sequence(name,seq); DELETE FROM sqlite_sequence; COMMIT;`,
      SQLITE,
    );
    expect(
      model.tables.map(({ name, columns }) => [name, brief(columns)]),
    ).toEqual([['docs', ['body text?']]]);
  });

  it('writes no file and computes no row', async () => {
    const path = join(tempFolder(), 'stray.db');
    const endless =
      'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) AS total FROM n';
    const { model, warnings } = await importSql(
      `ATTACH '${path}' AS other; VACUUM INTO '${path}'; CREATE TABLE copy AS ${endless}; INSERT INTO copy ${endless};`,
      SQLITE,
    );
    expect(namesOf(model.tables[0]!.columns)).toEqual(['total']);
    expect(warnings[0]).toContain('ATTACH is not run');
    expect(existsSync(path)).toBe(false);
  });

  it.each([
    [
      'CREATE TABLE a (id int);\n\nCREATE TABLE b (id int,);',
      /schema\.sql:3:1: error NXS201 .*syntax error/,
    ],
    [
      'CREATE TABLE a (id int); INSERT INTO a VALUES (1)\nCREATE TABLE b (id int);',
      /near "CREATE"/,
    ],
    ['BEGIN\nCREATE TABLE b (id int);', /near "CREATE"/],
  ])('names the fault in %j', async (sql, message) => {
    expect(await importErrors(sql, SQLITE)).toEqual([
      expect.stringMatching(message),
    ]);
  });
});

describe('a database file', () => {
  it.each([
    'data/shop.db',
    'file:./data/shop.db?mode=ro',
    'sqlite://data/shop.db',
    'Data Source=Data\\shop.db;Cache=Shared',
  ])('is found as %s', async (connection) => {
    const bytes = new Sqlite(':memory:')
      .exec('CREATE TABLE t (id int)')
      .serialize();
    expect(
      (
        await liveProject(
          'sqlite',
          connection,
          {},
          { 'data/shop.db': bytes },
        ).model()
      ).tables,
    ).toHaveLength(1);
  });

  it('is not created where it is missing, and is refused where it is no database', async () => {
    const project = liveProject('sqlite', 'shop.db');
    expect(await project.error()).toContain('there is no such file');
    expect(existsSync(join(project.folder, 'shop.db'))).toBe(false);
    expect(
      await liveProject(
        'sqlite',
        'shop.db',
        {},
        { 'shop.db': 'text '.repeat(99) },
      ).error(),
    ).toContain('file is not a database');
  });

  it('times out while a migration locks it', async () => {
    const project = liveProject('sqlite', 'shop.db', { timeoutSeconds: 0.2 });
    const writer = new Sqlite(join(project.folder, 'shop.db')).exec(
      'CREATE TABLE t (id int); BEGIN EXCLUSIVE',
    );
    expect(await project.error()).toContain('NXS510');
    writer.close();
  });
});
