import { renamesIn } from '../../../providers/src/renames/rename-statements';
import { renamesInLog } from '../../../providers/src/renames/refactor-log';
import { importSql, MSSQL } from '@nx-schema/testing';
import { classificationOf } from './change';
import { diffModels, type RenameEvidence } from './diff';
import { diffMarkdown } from './reports';

async function changes(
  before: string,
  after: string,
  evidence: RenameEvidence = {},
  settings = {},
) {
  const { changes: all } = diffModels(
    (await importSql(before, settings)).model,
    (await importSql(after, settings)).model,
    evidence,
  );
  return all.map(
    (change) =>
      `${classificationOf(change)}: ${change.message.replaceAll(/(public|dbo)\./g, '')}`,
  );
}

/** The statements are all of the history, and the earlier side may have seen some of them. */
const altered = (before: string, more: string, evidence: RenameEvidence = {}) =>
  changes(before, `${before};${more}`, {
    histories: [
      { steps: renamesIn(`${before};${more}`, 'postgres'), isSince: false },
    ],
    ...evidence,
  });

const TABLE = `CREATE TYPE mood AS ENUM ('up');
  CREATE TABLE t (id int PRIMARY KEY, name varchar(9) NOT NULL DEFAULT '', note text, n int UNIQUE, price numeric(5,2), kind text CONSTRAINT kinds CHECK (kind IN ('a', 'b')));
  CREATE FUNCTION f(a int) RETURNS int LANGUAGE sql AS 'SELECT 1'`;

it.each([
  ['ALTER TABLE t ADD x int UNIQUE', ['safe', 'safe']],
  ['ALTER TABLE t ADD x int NOT NULL DEFAULT 1', ['safe']],
  ['ALTER TABLE t ADD x int NOT NULL', ['breaks-writers']],
  ['ALTER TABLE t DROP note', ['loses-data']],
  ['DROP TABLE t', ['loses-data']],
  ['ALTER TABLE t ALTER name TYPE text', ['safe']],
  ['ALTER TABLE t ALTER note TYPE varchar(3)', ['loses-data']],
  ['ALTER TABLE t ALTER price TYPE numeric(7,3)', ['safe']],
  ['ALTER TABLE t ALTER price TYPE numeric(9,1)', ['loses-data']],
  ['ALTER TABLE t ALTER id TYPE bigint', ['breaks-readers']],
  ['ALTER TABLE t ALTER name DROP NOT NULL', ['breaks-readers']],
  ['ALTER TABLE t ALTER note SET NOT NULL', ['breaks-writers']],
  ['ALTER TABLE t ALTER name DROP DEFAULT', ['breaks-writers', 'safe']],
  ['ALTER TABLE t ADD CHECK (n > 0)', ['breaks-writers']],
  ['ALTER TABLE t ADD FOREIGN KEY (n) REFERENCES t', ['breaks-writers']],
  ['ALTER TABLE t DROP CONSTRAINT t_n_key', ['breaks-readers']],
  [
    "ALTER TABLE t DROP CONSTRAINT kinds, ADD CONSTRAINT kinds CHECK (kind IN ('a', 'b', 'c'))",
    ['breaks-readers', 'safe'],
  ],
  ["ALTER TYPE mood ADD VALUE 'down'", ['breaks-readers']],
  ["CREATE INDEX ON t (note); COMMENT ON TABLE t IS 'x'", ['safe', 'safe']],
  [
    "CREATE OR REPLACE FUNCTION f(a int) RETURNS int LANGUAGE sql AS 'SELECT 2'",
    ['safe'],
  ],
  [
    "DROP FUNCTION f; CREATE FUNCTION f(a int, b text) RETURNS text LANGUAGE sql AS 'SELECT 1'",
    ['breaks-readers', 'breaks-writers'],
  ],
  ['SELECT 1', []],
])('classifies %s', async (sql, expected) => {
  const found = await altered(TABLE, sql);
  expect([found, found.map((line) => line.split(':')[0])]).toEqual([
    found,
    expected,
  ]);
});

const boat = (columns: string, name = 'boat') =>
  `CREATE TABLE ${name} (id int PRIMARY KEY, ${columns});`;
const declared = (before: string, after: string, evidence?: RenameEvidence) =>
  changes(before, after, evidence, MSSQL);

describe('renames (case 44)', () => {
  it('guesses one, and takes its confirmation', async () => {
    const sides = [
      boat('len int, beam int'),
      boat('length_cm int, beam int'),
    ] as const;
    expect(await declared(...sides)).toEqual([
      'loses-data: The column boat.len is probably renamed to length_cm.',
    ]);
    for (const evidence of [
      { acceptsGuesses: true },
      { given: [['boat.len', 'length_cm']] },
      { configured: [['dbo.BOAT.len', 'length_cm']] },
    ])
      expect(await declared(...sides, evidence as RenameEvidence)).toEqual([
        'breaks-readers: The column boat.len is renamed to length_cm.',
      ]);
    await expect(
      declared(...sides, { given: [['boat.lne', 'length_cm']] }),
    ).rejects.toThrow('NXS602');
  });

  it('does not guess between equals, nor across a type or a position', async () => {
    expect(
      (
        await declared(
          boat('len int, beam int'),
          boat('cm int, inches int, beam int'),
        )
      )[0],
    ).toBe(
      'loses-data: The column boat.len is removed. If it became cm or inches, say so with --rename-map.',
    );
    for (const after of ['cm bigint, beam int', 'beam int, cm int'])
      expect((await declared(boat('len int, beam int'), boat(after)))[0]).toBe(
        'loses-data: The column boat.len is removed.',
      );
    expect(
      (
        await declared(
          boat('a int, b int'),
          boat('a int, b int', 'ship') + boat('a int, b int', 'yacht'),
        )
      )[0],
    ).toContain('If it became ship or yacht');
  });

  it('guesses a table from 70% of its columns', async () => {
    const before = boat('a int, b int, c int, d int, e int, f int');
    expect(
      (
        await declared(
          before,
          boat(
            'a int, b int, c int, d int, e int, f int, x int, y int, z int',
            'ship',
          ),
        )
      )[0],
    ).toContain('probably renamed to ship');
    expect(
      (
        await declared(
          before,
          boat(
            'a int, b int, c int, d int, e int, f int, w int, x int, y int, z int',
            'ship',
          ),
        )
      )[0],
    ).toContain('is removed.');
  });

  const SWAP =
    'ALTER TABLE boat RENAME a TO t; ALTER TABLE boat RENAME b TO a; ALTER TABLE boat RENAME t TO b';

  it('follows statements through swaps and chains, and changes nothing else with them', async () => {
    const before = `${boat('a int CONSTRAINT up CHECK (a > 0), b int, c int')} CREATE INDEX by_a ON boat (a) WHERE b > 0`;
    expect(await altered(before, SWAP)).toEqual([
      'breaks-readers: The column boat.a is renamed to b.',
      'breaks-readers: The column boat.b is renamed to a.',
    ]);
    expect(
      await altered(
        before,
        'ALTER TABLE boat RENAME a TO "X y"; ALTER TABLE ONLY public.boat RENAME COLUMN c TO a',
      ),
    ).toEqual([
      'breaks-readers: The column boat.a is renamed to X y.',
      'breaks-readers: The column boat.c is renamed to a.',
    ]);
  });

  it('passes over a swap that the earlier side has seen, in the history or in the config', async () => {
    const configured: [string, string][] = [
      ['boat.a', 'b'],
      ['boat.b', 'a'],
    ];
    expect(
      await altered(
        `${boat('a int, b int')}${SWAP}`,
        'ALTER TABLE boat ADD c int',
        { configured },
      ),
    ).toEqual(['safe: The column boat.c is new.']);
    expect(
      await declared(boat('a int, b int'), boat('b int, a int'), {
        configured,
      }),
    ).toHaveLength(2);
  });

  it('sees through a rebuild, and past what is only in a comment or a body', async () => {
    expect(
      await altered(
        `CREATE TYPE m AS ENUM ('a'); ${boat('a int')}`,
        `ALTER TYPE m RENAME TO m_old; CREATE TYPE m_new AS ENUM ('a'); ALTER TYPE m_new RENAME TO m; DROP TYPE m_old; ALTER TYPE m RENAME TO n;
         -- ALTER TABLE boat RENAME a TO b
         CREATE FUNCTION f() RETURNS void LANGUAGE plpgsql AS $$ BEGIN ALTER TABLE boat RENAME a TO b; END $$; DROP FUNCTION f;
         DO $$ BEGIN ALTER TABLE boat RENAME a TO c; END $$`,
      ),
    ).toEqual([
      'breaks-readers: The column boat.a is renamed to c.',
      'breaks-readers: The enum m is renamed to n.',
    ]);
  });

  it("reads SQL Server's statements and SSDT's log", async () => {
    const paths = (steps: { from: string[]; to: string[] }[]) =>
      steps.map(({ from, to }) => `${from.join('/')} ${to.join('/')}`);
    expect(
      paths(
        renamesIn(
          `EXEC sys.sp_rename N'[s].[a.b].[c]', N'd', N'COLUMN'; EXEC sp_rename @newname = 'u', @objname = 't'
        EXEC sp_rename 't.ix', 'iy', 'INDEX'; ALTER SCHEMA [s] TRANSFER OBJECT::dbo.t`,
          'mssql',
        ),
      ),
    ).toEqual(['s/a.b/c s/a.b/d', '/t /u', 'dbo/t s/t']);
    const operation = (properties: object) =>
      `<Operation>${Object.entries(properties)
        .map(([name, value]) => `<Property Name="${name}" Value="${value}"/>`)
        .join('')}</Operation>`;
    const log =
      operation({ ElementName: '[dbo].[t].[a]', NewName: 'b' }) +
      operation({ ElementName: '[dbo].[t]', NewName: '[u]' }) +
      operation({ ElementName: '[dbo].[u]', NewSchema: 's' });
    expect(
      paths(await renamesInLog(`<Operations>${log}</Operations>`, 'log')),
    ).toEqual(['dbo/t/a dbo/t/b', 'dbo/t dbo/u', 'dbo/u s/u']);
  });
});

it('keeps a name as text in the Markdown', async () => {
  const { changes: all } = diffModels(
    (await importSql('')).model,
    (await importSql('CREATE TABLE "<b>*x*\n# @all" ()')).model,
  );
  expect(diffMarkdown({ from: 'a', to: 'b', changes: all })).toContain(
    '- The table public.\\<b\\>\\*x\\* \\# @\u200ball is new.',
  );
});

it.each([
  [
    'ALTER TABLE t DROP COLUMN note; ALTER TABLE t ADD note text',
    ['loses-data'],
  ],
  [
    'ALTER TABLE t ADD copy text; ALTER TABLE t DROP COLUMN note; ALTER TABLE t RENAME copy TO note',
    [],
  ],
])(
  'knows whether a column that is made again keeps its values: %s',
  async (more, expected) => {
    const table = 'CREATE TABLE t (id int, note text)';
    const found = await changes(table, `${table};${more}`, {
      histories: [{ steps: renamesIn(more, 'postgres'), isSince: true }],
    });
    expect(found.map((line) => line.split(':')[0])).toEqual(expected);
  },
);

it.each([
  ['datetime2(7)', 'datetime', 'loses-data'],
  ['datetime', 'smalldatetime', 'loses-data'],
  ['datetime', 'datetime2(0)', 'loses-data'],
  ['datetime', 'datetime2', 'safe'],
  ['smalldatetime', 'datetime', 'safe'],
])("judges SQL Server's %s becoming %s", async (old, now, expected) => {
  const [from, to] = await Promise.all(
    [old, now].map(
      async (type) =>
        (await importSql(`CREATE TABLE t (at ${type})`, MSSQL)).model,
    ),
  );
  expect(diffModels(from!, to!).changes.map(classificationOf)).toEqual([
    expected,
  ]);
});
