import { serializeModel } from '@nx-schema/model';
import {
  columnsOf,
  importErrors,
  importSql,
  namesOf,
  tableOf,
} from '@nx-schema/testing';
import fc from 'fast-check';
import iconv from 'iconv-lite';

describe('dumps', () => {
  it('reads less common DDL between meta-commands (case 40)', async () => {
    const { model, warnings } = await importSql(String.raw`\restrict abc
      CREATE TABLE public.kite (id integer NOT NULL);
      ALTER TABLE public.kite ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME public.kite_seq);
      CREATE TABLE public.blank ();
      CREATE TABLE public.kite_old AS SELECT id FROM public.kite;
      \unrestrict abc`);
    expect(namesOf(model.tables)).toEqual(['blank', 'kite', 'kite_old']);
    expect(columnsOf(model, 'kite').id.identity.generation).toBe('always');
    expect(warnings).toEqual([]);
  });

  it('gets past roles, databases, tablespaces and locales of another server, and loads COPY rows', async () => {
    const { model, warnings, db } = await importSql(`
      SET statement_timeout = 0; SET client_encoding = 'LATIN1'; SET default_tablespace = fast; SET default_with_oids = false;
      SET pgaudit_level = 1;
      CREATE ROLE app LOGIN PASSWORD 'hunter2'; CREATE DATABASE shop OWNER app; GRANT ALL ON DATABASE shop TO app;
      \\connect shop
      SELECT pg_catalog.set_config('search_path', '', false);
      CREATE SCHEMA public; CREATE SCHEMA s AUTHORIZATION boss; SET ROLE app;
      CREATE TABLE s.t (id int PRIMARY KEY USING INDEX TABLESPACE fast, note text COLLATE pg_catalog."de_DE.utf8") TABLESPACE fast;
      ALTER TABLE s.t OWNER TO "Mixed Case"; GRANT SELECT ON s.t TO a, b; GRANT a TO b;
      CREATE POLICY mine ON s.t TO c USING (true);
      ALTER DEFAULT PRIVILEGES FOR ROLE d GRANT SELECT ON TABLES TO e;
COPY s.t (id, note) FROM stdin;
1\tit's; -- /* not SQL
2\t\\N
\\.
      CREATE TABLE s.after ();`);
    expect(namesOf(model.tables)).toEqual(['after', 't']);
    expect(columnsOf(model, 't').note.collation).toBe('de_DE.utf8');
    expect(warnings).toEqual([
      expect.stringMatching(
        /^sql\/schema.sql:3:7: warning NXS203 .*pgaudit_level/,
      ),
    ]);
    expect((await db.query('SELECT note FROM s.t ORDER BY id')).rows).toEqual([
      { note: "it's; -- /* not SQL" },
      { note: null },
    ]);
  });

  it('never saves the DROP of a --clean dump for later', async () => {
    const { model, warnings } = await importSql({
      'a.sql':
        'ALTER TABLE ONLY public.t DROP CONSTRAINT t_pkey; DROP TABLE public.t; CREATE TABLE public.t (id int);',
      'b.sql': 'CREATE TABLE other ();',
    });
    expect(namesOf(model.tables)).toEqual(['other', 't']);
    expect(warnings).toEqual([
      expect.stringContaining('nothing to drop'),
      expect.stringContaining('nothing to drop'),
    ]);
  });

  it('keeps a foreign key whose rows were to come from a file', async () => {
    const { model, warnings } =
      await importSql(`CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (a_id int);
      \\copy a FROM 'a.csv' CSV
      COPY a FROM PROGRAM 'cat a.csv';
      INSERT INTO b VALUES (1); ALTER TABLE b ADD FOREIGN KEY (a_id) REFERENCES a;
      INSERT INTO b VALUES (2);`);
    expect(tableOf(model, 'b').foreignKeys).toEqual([
      expect.not.objectContaining({ notValidated: true }),
    ]);
    expect(
      warnings.map((warning) =>
        /:(\d+):\d+: warning (\w+)/.exec(warning)?.slice(1).join(),
      ),
    ).toEqual(['2,NXS206', '4,NXS206', '5,NXS206']);
  });

  it('follows psql: includes, variables, \\gexec and \\q', async () => {
    const { model } = await importSql({
      'main.sql': `\\set name 'My Table'\n\\ir parts/a.sql\nSELECT 'CREATE TABLE made ()' \\gexec\n\\q\nnot SQL`,
      'parts/a.sql': `CREATE TABLE :"name" (note text DEFAULT :'name', n int DEFAULT '1'::int);`,
    });
    expect(namesOf(model.tables)).toEqual(['My Table', 'made']);
    expect(columnsOf(model, 'My Table').note.default).toBe("'My Table'::text");
  });

  it.each([
    ['UTF-8 with a mark', (sql: string) => Buffer.from(`\uFEFF${sql}`)],
    [
      'UTF-16LE',
      (sql: string) => iconv.encode(sql, 'utf-16le', { addBOM: true }),
    ],
    ['UTF-16BE with no mark', (sql: string) => iconv.encode(sql, 'utf-16be')],
    [
      'Windows-1252 with CR line ends',
      (sql: string) => iconv.encode(sql.replaceAll('\n', '\r'), 'windows-1252'),
    ],
    [
      'the encoding that it declares',
      (sql: string) =>
        iconv.encode(`SET client_encoding = 'LATIN9';\n${sql}`, 'iso-8859-15'),
    ],
  ])('reads a file in %s', async (_name, encode) => {
    const { model } = await importSql({
      'A.SQL': encode('-- note\nCREATE TABLE "größe €" ();'),
    });
    expect(namesOf(model.tables)).toEqual(['größe €']);
  });
});

describe('a missing extension', () => {
  it('costs warnings and unknown types, never a table', async () => {
    const { model, warnings } = await importSql({
      'a_places.sql': `
        CREATE TABLE places (
          id uuid PRIMARY KEY DEFAULT uuid_generate_v7(),
          at public.geometry(Point, 4326) NOT NULL CHECK (st_srid(at) = 4326),
          areas geography[], mood mood,
          x float8 GENERATED ALWAYS AS (st_x(at)) STORED);
        CREATE INDEX ON places USING gist (at);
        CREATE TABLE zones (shape geometry, EXCLUDE USING gist (shape WITH &&)) WITH (timescaledb.hypertable);
        CREATE TABLE logs (id int) USING columnar;
        CREATE VIEW shown AS SELECT id, st_astext(at) AS text FROM places;
        SELECT create_hypertable('places', 'id'); SELECT cron.schedule('* * * * *', 'SELECT 1');
        CREATE FUNCTION js() RETURNS int LANGUAGE plv8 AS 'return 1';`,
      'b_setup.sql': `CREATE EXTENSION postgis; COMMENT ON EXTENSION postgis IS 'x';
        DO $$ BEGIN CREATE EXTENSION IF NOT EXISTS plv8; CREATE TABLE guarded (); END $$;`,
      'c_types.sql': "CREATE TYPE mood AS ENUM ('ok');",
    });
    expect(namesOf(model.tables)).toEqual([
      'guarded',
      'logs',
      'places',
      'zones',
    ]);
    expect(columnsOf(model, 'places')).toMatchObject({
      id: { default: 'public.uuid_generate_v7()' },
      at: {
        type: 'public.geometry(Point,4326)',
        nullable: false,
        dataType: { kind: 'unknown' },
      },
      areas: { dataType: { kind: 'unknown', arrayDimensions: 1 } },
      mood: { dataType: { kind: 'enum' } },
      x: { generated: { stored: true } },
    });
    expect(columnsOf(model, 'shown').text.dataType.kind).toBe('unknown');
    expect([
      namesOf(model.routines),
      model.domains,
      namesOf(model.schemas),
    ]).toEqual([['js'], [], ['public']]);
    expect(warnings).toEqual(
      expect.arrayContaining([
        expect.stringMatching(
          /^sql\/b_setup.sql:1:1: warning NXS204 The extension "postgis"/,
        ),
        expect.stringMatching(
          /^sql\/a_places.sql:2:9: warning NXS205 In public.places, the type of at /,
        ),
        expect.stringMatching(
          /^sql\/a_places.sql:7:9: warning NXS204 The statement is skipped/,
        ),
      ]),
    );
  });

  it('keeps the tables and views that use its calls, operators and options', async () => {
    const { model } = await importSql(`
      CREATE EXTENSION timescaledb; CREATE EXTENSION citext WITH SCHEMA extensions;
      DO $$ BEGIN CREATE TABLE m (at timestamptz, g geometry, e extensions.citext); PERFORM create_hypertable('m', 'at'); END $$;
      CREATE MATERIALIZED VIEW hourly WITH (timescaledb.continuous) AS SELECT time_bucket('1 hour', at) AS hour FROM m GROUP BY 1;
      CREATE VIEW latest AS SELECT * FROM hourly;
      CREATE VIEW near AS SELECT a.g <-> b.g AS d FROM m a JOIN m b ON st_dwithin(a.g, b.g, 1) WHERE a.g && b.g;`);
    expect([
      namesOf(model.tables),
      namesOf(model.views),
      model.routines,
    ]).toEqual([['m'], ['hourly', 'latest', 'near'], []]);
    expect(columnsOf(model, 'm').e.dataType.kind).toBe('other');
  });

  it("does not excuse the user's own mistakes", async () => {
    expect(
      await importErrors(
        'CREATE EXTENSION postgis;\nCREATE VIEW v AS SELECT * FROM typo;\nCREATE TABLE nowhere.t ();\nCREATE TABEL x;',
      ),
    ).toEqual([
      expect.stringMatching(/:2:32: error .*"typo" does not exist/),
      expect.stringMatching(/:3:14: error .*"nowhere" does not exist/),
      expect.stringMatching(/:4:8: error .*syntax error/),
    ]);
  });

  it('is not missing where it is bundled', async () => {
    const { warnings } = await importSql(
      'CREATE EXTENSION "uuid-ossp"; CREATE TABLE t (id uuid DEFAULT uuid_generate_v4());',
    );
    expect(warnings).toEqual([]);
  });
});

describe('migration folders', () => {
  const create = 'CREATE TABLE t (a int);';
  const add = (column: string) => `ALTER TABLE t ADD ${column} int;`;
  const drop = 'DROP TABLE t;';
  const inOneFile = (up: string, down: string) => ({
    '9_a.sql': `${up}\n${create}\n${down}\n${drop}`,
    '10_b.sql': `${down}\n${drop}\n${up}\n${add('b')}`,
    '11_c.sql': `${up}\n${add('c').slice(0, -1)}\n${down}\nit's not even SQL`,
  });

  it.each([
    [
      'plain numbers',
      {
        '9.sql': create,
        '10-b.sql': add('b'),
        '10.1_scale_down.sql': add('c'),
      },
    ],
    ['goose', inOneFile('-- +goose Up', '-- +goose Down')],
    ['dbmate', inOneFile('-- migrate:up transaction:false', '-- migrate:down')],
    ['sql-migrate', inOneFile('-- +migrate Up', '-- +migrate Down')],
    [
      'golang-migrate',
      {
        '9_a.up.sql': create,
        '9_a.down.sql': drop,
        '10_b.up.sql': add('b') + add('c'),
        '10_b.down.sql': drop,
      },
    ],
    [
      'Prisma',
      {
        '20240101090000_a/migration.sql': create,
        '20240102_b.sql/migration.sql': add('b'),
        '20240103090000_c/migration.sql': `${add('c')} DELETE FROM _prisma_migrations;`,
        '20240103090000_c/down.sql': drop,
        'migration_lock.toml': 'x',
      },
    ],
    [
      'Diesel',
      {
        '20160101120000_a/up.sql': create,
        '20160101120000_a/down.sql': drop,
        '2017-02-03-101112_b/up.sql': add('b'),
        '2017-10-01-000000_c/up.sql': add('c'),
      },
    ],
    [
      'Flyway',
      {
        'z/V2__a.sql': create,
        'V2_1__b.sql': add('b'),
        'U2_1__b.sql': drop,
        'V10__n.sql': add('n'),
        'R__last.sql': 'ALTER TABLE t RENAME n TO c;',
        'afterClean.sql': drop,
      },
    ],
    [
      'a Flyway baseline',
      {
        'V1__old.sql': 'broken',
        'V2__old.sql': 'broken',
        'B2__all.sql': create + add('b'),
        'V3__c.sql': add('c'),
      },
    ],
  ])('follows %s', async (_tool, files) => {
    const { model, warnings } = await importSql(files);
    expect(
      model.tables.map(({ name, columns }) => [name, namesOf(columns)]),
    ).toEqual([['t', ['a', 'b', 'c']]]);
    expect(warnings).toEqual([]);
  });

  it('does not reorder a history, nor forgive its DROP', async () => {
    expect(
      await importErrors({
        '1.sql': `\n${add('b')}`,
        '2.sql': `${create} DROP TABLE gone;`,
      }),
    ).toEqual([
      expect.stringMatching(
        /^sql\/1.sql:2:1: error NXS201 .*"t" does not exist/,
      ),
      expect.stringMatching(
        /^sql\/2.sql:1:25: error NXS201 .*"gone" does not exist/,
      ),
    ]);
  });

  it('gives a transaction to the files that need one, and none to the others', async () => {
    const { model } = await importSql({
      '1.sql': `${create} CREATE TYPE e AS ENUM ('a'); CREATE INDEX CONCURRENTLY ON t (a); CREATE TEMP TABLE scratch ();`,
      '2.sql':
        "ALTER TYPE e ADD VALUE 'b'; ALTER TABLE t ADD b e DEFAULT 'b'; CREATE TEMP TABLE scratch ();",
      '3.sql':
        'LOCK t; CREATE TEMP TABLE x (a int) ON COMMIT DROP; INSERT INTO x VALUES (1); GRANT SELECT ON t TO newcomer;',
      '4.sql': `BEGIN; ${add('undone')} ROLLBACK; BEGIN; SAVEPOINT s; ${add('undone')} ROLLBACK TO s; ${add('c')}`,
    });
    expect(namesOf(tableOf(model, 't').columns)).toEqual(['a', 'b', 'c']);
  });

  it('says what it cannot run or order', async () => {
    const { warnings } = await importSql({
      '1_a.sql': create,
      '2_b.go': 'package main',
    });
    expect(warnings).toEqual([
      expect.stringMatching(/^sql\/2_b.go:1:1: warning NXS203/),
    ]);
    expect(
      await importErrors({ 'V1__a.sql': create, 'V1.0__b.sql': add('b') }),
    ).toEqual([expect.stringMatching(/NXS207 Version 1 is also that of/)]);
  });
});

describe('one file per object', () => {
  const OBJECTS = [
    'CREATE SCHEMA app;',
    "CREATE TYPE app.mood AS ENUM ('ok');",
    'CREATE FUNCTION app.seven() RETURNS int RETURN 7;',
    'BEGIN; SET search_path = app; CREATE TABLE teams (id int PRIMARY KEY, code text, lead_id int CONSTRAINT led REFERENCES people (id) ON DELETE SET NULL NOT NULL); COMMIT;',
    'CREATE TABLE app.people (FOREIGN KEY (team_id) REFERENCES app.teams, id int PRIMARY KEY DEFAULT app.seven(), team_id int, mood app.mood);',
    'CREATE UNIQUE INDEX ON app.teams (code);',
    'CREATE TABLE badges (code text REFERENCES app.teams (code));',
    'CREATE VIEW app.moods AS SELECT mood FROM app.people;',
    'CREATE VIEW public.all_moods AS SELECT * FROM app.moods;',
  ];
  const filesOf = (objects: string[]) =>
    Object.fromEntries(objects.map((sql, index) => [`file-${index}.sql`, sql]));

  it('gives one model in any order, with tables that refer to each other', async () => {
    const { model } = await importSql(filesOf(OBJECTS));
    expect(
      model.tables.map(({ schema, name, foreignKeys }) => [
        schema,
        name,
        foreignKeys.length,
      ]),
    ).toEqual([
      ['app', 'people', 1],
      ['app', 'teams', 1],
      ['public', 'badges', 1],
    ]);
    expect(tableOf(model, 'teams')).toMatchObject({
      foreignKeys: [{ name: 'led', onDelete: 'set null' }],
      columns: [{}, {}, { nullable: false }],
    });
    await fc.assert(
      fc.asyncProperty(
        fc.shuffledSubarray(OBJECTS, { minLength: OBJECTS.length }),
        async (shuffled) => {
          expect(
            serializeModel((await importSql(filesOf(shuffled))).model),
          ).toBe(serializeModel(model));
        },
      ),
      { seed: 7, numRuns: 20 },
    );
  });

  it('holds a guarded statement back until its table is there', async () => {
    const { model } = await importSql({
      'a.sql': 'ALTER TABLE IF EXISTS Users ADD email text;',
      'b.sql':
        "DO $$ BEGIN IF to_regclass('users') IS NOT NULL THEN ALTER TABLE users ADD age int; END IF; END $$;",
      'c.sql': 'CREATE TABLE users (mood mood);',
      'd.sql':
        "DO $$ BEGIN CREATE TYPE mood AS ENUM ('ok'); GRANT CONNECT ON DATABASE prod TO public; END $$;",
    });
    expect(namesOf(tableOf(model, 'users').columns)).toEqual([
      'mood',
      'email',
      'age',
    ]);
  });

  it('says where each object is defined', async () => {
    const { definitions } = await importSql({
      'a.sql': '\n  CREATE TABLE old ();\nALTER TABLE old RENAME TO "New";',
      'b.sql': 'CREATE VIEW public.v AS SELECT 1',
    });
    expect(definitions).toEqual([
      {
        kind: 'table',
        schema: 'public',
        name: 'New',
        position: { file: 'sql/a.sql', line: 3, column: 1 },
      },
      {
        kind: 'view',
        schema: 'public',
        name: 'v',
        position: { file: 'sql/b.sql', line: 1, column: 1 },
      },
    ]);
  });

  it('takes globs, exclusions and a default schema', async () => {
    const files = {
      'a.ddl': 'CREATE SCHEMA app; CREATE TABLE a ();',
      'x/b.sql': 'CREATE TABLE b ();',
      'x/old/c.sql': 'broken',
      'x/README.md': '#',
    };
    const { model } = await importSql(files, {
      defaultSchema: 'app',
      source: { sql: ['sql/*.ddl', 'sql\\x\\**', '!sql/x/old'] },
    });
    expect(model.tables.map(({ schema, name }) => `${schema}.${name}`)).toEqual(
      ['app.a', 'app.b'],
    );
  });
});

describe('faults', () => {
  it('shows every error with file, line and column, but not those that follow from one', async () => {
    expect(
      await importErrors({
        'a.sql': 'CREATE VIEW v AS SELECT * FROM t;',
        'b.sql':
          "-- 𝐀\nCREATE TABLE t (\n  note text DEFAULT '𝐀', id intger\n);\nCREATE TABLE u (a int;\nINSERT INTO nowhere VALUES (1);",
      }),
    ).toEqual([
      expect.stringMatching(
        /^sql\/b.sql:3:30: error NXS201 The statement for table "t" failed: type "intger" does not exist\. Correct/,
      ),
      expect.stringMatching(/^sql\/b.sql:5:22: error NXS201 .*syntax error/),
      expect.stringMatching(
        /^sql\/b.sql:6:13: error NXS201 .*"nowhere" does not exist/,
      ),
    ]);
  });

  it.each([
    [
      'an open comment',
      { 'a.sql': 'CREATE TABLE a ();\n/* CREATE TABLE b ();' },
      /a.sql:2:1: .*unterminated \/\* comment/,
    ],
    [
      'a psql condition',
      { 'a.sql': '\\if :x' },
      /a.sql:1:1: .*\\if is not supported/,
    ],
    [
      'a lost include',
      { 'a.sql': '\\i gone.sql' },
      /"gone.sql" does not exist/,
    ],
    ['an include cycle', { 'a.sql': '\\ir a.sql' }, /includes itself/],
    ['an archive', { 'a.sql': Buffer.from('PGDMP\x01\x0e\0') }, /pg_restore/],
    [
      'no SQL at all',
      { 'a.txt': '' },
      /^schema.config.json:5:7: error NXS103 The source "sql" holds no SQL file/,
    ],
    [
      'a broken deferred key',
      {
        'a.sql':
          'CREATE TABLE t (id int PRIMARY KEY, up int REFERENCES t INITIALLY DEFERRED); BEGIN;\nINSERT INTO t VALUES (1, 2);',
      },
      /a.sql:2:1: .*foreign key/,
    ],
  ])('names %s', async (_fault, files, message) => {
    expect(await importErrors(files)).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    "SELECT 1 'x' 'hunter2'",
    "SELECT 'hunter2",
    "SELECT 'hunter2'::int",
    'CREATE TABLE t (a text CHECK (false)); INSERT INTO t VALUES ($$hunter2$$)',
  ])('repeats no literal of %s', async (sql) => {
    expect(await importErrors(sql)).toEqual([
      expect.not.stringContaining('hunter2'),
    ]);
  });

  it('stops after fifty errors', async () => {
    const errors = await importErrors('oops;'.repeat(80));
    expect([errors.length, errors.at(-1)]).toEqual([
      51,
      expect.stringContaining('Stopped after 50 errors'),
    ]);
  });

  it('warns of a source that creates nothing', async () => {
    expect((await importSql('-- to do')).warnings).toEqual([
      expect.stringContaining('NXS208'),
    ]);
  });
});
