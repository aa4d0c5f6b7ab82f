import {
  brief,
  columnsOf,
  generateCode,
  liveProject,
  tableOf,
} from '@nx-schema/testing';
import { databaseOn } from './engines';

async function read(...statements: string[]) {
  const { url } = await databaseOn('mysql', ...statements);
  return { url, ...(await liveProject('mariadb', url).read()) };
}

it('keeps UNSIGNED, and gives the same model a second time (case 4)', async () => {
  const { model, url } = await read(
    'CREATE TABLE bin (id bigint unsigned PRIMARY KEY, shelf tinyint unsigned NOT NULL, kg decimal(7,3) unsigned)',
  );
  expect(brief(tableOf(model, 'bin').columns)).toEqual([
    'id bigint unsigned',
    'shelf tinyint unsigned',
    'kg decimal(7,3) unsigned?',
  ]);
  const { shelf, kg } = columnsOf(model, 'bin');
  expect(shelf.dataType).toMatchObject({
    kind: 'integer',
    bits: 8,
    unsigned: true,
  });
  expect(kg.dataType).toMatchObject({ precision: 7, scale: 3, unsigned: true });
  expect(
    generateCode(model).typeErrors(
      'holds<Same<e.Bin, { id: string; shelf: number; kg: string | null }>>();',
    ),
  ).toEqual([]);
  expect(await liveProject('mysql', url).model()).toEqual(model);
});

it('tells booleans from small integers, unless the config says not to (case 5)', async () => {
  const { model, url } = await read(
    'CREATE TABLE lamp (id int PRIMARY KEY, lit boolean NOT NULL, dimmed tinyint(1), level tinyint(4))',
  );
  expect(
    generateCode(model).typeErrors(
      'holds<Same<e.Lamp, { id: number; lit: boolean; dimmed: boolean | null; level: number | null }>>();',
    ),
  ).toEqual([]);
  const plain = liveProject('mysql', url, { tinyintAsBoolean: false });
  expect(columnsOf(await plain.model(), 'lamp').lit.dataType.kind).toBe(
    'integer',
  );
  expect(await plain.fingerprint()).not.toBe(
    await liveProject('mysql', url).fingerprint(),
  );
});

it('keeps defaults, comments, labels and names as text', async () => {
  const { model } = await read(
    String.raw`CREATE TABLE job (id int PRIMARY KEY, banner varchar(40) DEFAULT 'it''s\nlate' COMMENT 'runs at */10 | hourly',
      word varchar(4) DEFAULT 'NULL', band enum('', '7', 'B+', '¥', 'won''t', 'a,b', 'c\\d') NOT NULL, ${'`cost (net)`'} int)`,
  );
  const { banner, word, band } = columnsOf(model, 'job');
  expect(banner).toMatchObject({
    default: String.raw`'it''s\nlate'`,
    comment: 'runs at */10 | hourly',
  });
  expect(word.default).toBe("'NULL'");
  expect(band.allowedValues).toEqual([
    '',
    '7',
    'B+',
    '¥',
    "won't",
    'a,b',
    'c\\d',
  ]);
  expect(
    generateCode(model).typeErrors(
      String.raw`holds<Same<e.Job['band'], '' | '7' | 'B+' | '¥' | "won't" | 'a,b' | 'c\\d'>>();`,
    ),
  ).toEqual([]);
});

it('claims no union for a label that the catalog cannot show', async () => {
  const { model, warnings } = await read(
    `CREATE TABLE post (mood enum('😀', 'sad'))`,
  );
  expect(columnsOf(model, 'post').mood.allowedValues).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(/NXS205 .*post\.mood/)]);
});

it('reads indexes by table and name', async () => {
  const { model } = await read(
    'CREATE TABLE cat (id int PRIMARY KEY, chip int, name text, INDEX ix_lookup (chip DESC), UNIQUE (name(9)), FULLTEXT words (name))',
    'CREATE TABLE dog (id int PRIMARY KEY, tag int, UNIQUE INDEX ix_lookup (tag))',
  );
  expect(tableOf(model, 'cat').indexes).toEqual([
    { unique: true, method: 'btree', keys: [{ column: 'name', prefix: 9 }] },
    {
      name: 'ix_lookup',
      unique: false,
      method: 'btree',
      keys: [{ column: 'chip', descending: true }],
    },
    {
      name: 'words',
      unique: false,
      method: 'fulltext',
      keys: [{ column: 'name' }],
    },
  ]);
  expect(tableOf(model, 'dog').uniqueConstraints).toEqual([
    { name: 'ix_lookup', columns: ['tag'] },
  ]);
});

it("reads MariaDB's JSON, hidden and versioned columns and sequences", async () => {
  const database = await databaseOn(
    'mysql',
    `CREATE TABLE rate (id int PRIMARY KEY, doc json, seen timestamp(3) NULL ON UPDATE now(3),
      since timestamp(6) GENERATED ALWAYS AS ROW START, till timestamp(6) GENERATED ALWAYS AS ROW END INVISIBLE,
      PERIOD FOR SYSTEM_TIME (since, till)) WITH SYSTEM VERSIONING`,
    'CREATE SEQUENCE turn; CREATE TABLE queue (id bigint DEFAULT nextval(turn))',
    'CREATE VIEW docs AS SELECT doc FROM rate',
    'CREATE SEQUENCE `ticket ``s` START WITH 9007199254740993',
  );
  const project = liveProject('mysql', database.url);
  const model = await project.model();
  expect(tableOf(model, 'rate')).toMatchObject({
    primaryKey: { columns: ['id'] },
    checks: [],
    temporal: { start: 'since', end: 'till' },
  });
  expect(columnsOf(model, 'rate')).toMatchObject({
    doc: { type: 'json' },
    seen: { onUpdate: 'current_timestamp(3)' },
    till: { maintained: 'row end', hidden: true },
  });
  expect(columnsOf(model, 'docs').doc.dataType.kind).toBe('json');
  expect(model.sequences).toMatchObject([
    { name: 'ticket `s', start: '9007199254740993' },
    { name: 'turn' },
  ]);
  expect(columnsOf(model, 'queue').id.default).toBe('nextval(`turn`)');

  const before = await project.fingerprint();
  await database.run('SELECT NEXTVAL(`ticket ``s`)');
  expect(await project.fingerprint()).toBe(before);
  await database.run('ALTER SEQUENCE `ticket ``s` INCREMENT BY 2');
  expect(await project.fingerprint()).not.toBe(before);
});

it('tells which procedures may send rows', async () => {
  const { model } = await read(
    'CREATE PROCEDURE quiet(IN a int unsigned, OUT b text) BEGIN SELECT a INTO b; END',
    'CREATE PROCEDURE talks() BEGIN IF 1 THEN SELECT 1; END IF; END',
  );
  expect(model.routines).toMatchObject([
    {
      resultSets: [],
      parameters: [{ type: 'int unsigned', mode: 'in' }, { mode: 'out' }],
    },
    { unknownResults: true },
  ]);
});

it('warns of a view whose table is gone', async () => {
  const { warnings } = await read(
    'CREATE TABLE gone (id int)',
    'CREATE VIEW stale AS SELECT id FROM gone',
    'DROP TABLE gone',
  );
  expect(warnings).toEqual([expect.stringMatching(/NXS211 The view stale/)]);
});

it('counts the grants of a role and of a wildcard, and names the one for routines', async () => {
  const database = await databaseOn(
    'mysql',
    'CREATE PROCEDURE quiet() BEGIN END',
  );
  const grants = [
    'CREATE ROLE r$login',
    'GRANT SELECT, SHOW VIEW, TRIGGER, EXECUTE ON `$database%`.* TO r$login',
    'GRANT r$login TO $login',
    'SET DEFAULT ROLE r$login FOR $login',
  ];
  expect(
    await liveProject('mysql', await database.login!(...grants)).error(),
  ).toContain('GRANT SELECT ON mysql.proc');
  const url = await database.login!(
    ...grants,
    'GRANT SELECT ON mysql.proc TO r$login',
  );
  expect((await liveProject('mysql', url).model()).routines).toHaveLength(1);
});
