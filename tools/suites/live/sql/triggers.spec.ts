import { setTimeout as sleep } from 'node:timers/promises';
import {
  closeSessions,
  connect,
  deployed,
  MOMENT,
  PROVIDERS,
} from './deployed';

afterEach(closeSessions);

describe.each(PROVIDERS)('%s', (provider) => {
  const table = (name: string, ...columns: string[]) =>
    `CREATE TABLE ${name} (${['id int PRIMARY KEY', ...columns, `deleted_at ${MOMENT[provider]}`].join()})`;
  const remove = (name: string, id: number, at = '2001-01-01') =>
    `UPDATE ${name} SET deleted_at = '${at}' WHERE id = ${id}`;
  const restore = (name: string, id: number) =>
    `UPDATE ${name} SET deleted_at = NULL WHERE id = ${id}`;
  const FAMILY = [
    table('parents'),
    table('kids', 'parent_id int REFERENCES parents'),
    'INSERT INTO parents (id) VALUES (1), (2)',
  ];
  const RESTORING = { features: { reactivationCascade: true } };

  it('follows a self-reference to any depth, both ways, and on to other tables', async () => {
    const rows = Array.from(
      { length: 3000 },
      (_, id) => `(${id}, ${id ? id - 1 : 'NULL'})`,
    );
    const { query, values } = await deployed(
      provider,
      [
        table('nodes', 'up int REFERENCES nodes'),
        'CREATE INDEX ix_up ON nodes (up)',
        table('notes', 'node_id int REFERENCES nodes'),
        ...[0, 1000, 2000].map(
          (start) =>
            `INSERT INTO nodes (id, up) VALUES ${rows.slice(start, start + 1000).join()}`,
        ),
        'INSERT INTO notes (id, node_id) VALUES (1, 0), (2, 2999)',
      ],
      RESTORING,
    );
    await query(remove('nodes', 1));
    expect([
      await values('SELECT id FROM vw_nodes'),
      await values('SELECT id FROM vw_notes'),
    ]).toEqual([[0], [1]]);
    await query(restore('nodes', 1));
    expect([
      (await values('SELECT id FROM vw_nodes')).length,
      await values('SELECT id FROM vw_notes'),
    ]).toEqual([3000, [1, 2]]);
  });

  it('restores no row that was deleted on its own, however shortly before (case 45)', async () => {
    const { query, values } = await deployed(
      provider,
      [...FAMILY, 'INSERT INTO kids (id, parent_id) VALUES (1, 1), (2, 1)'],
      RESTORING,
    );
    for (const statement of [
      remove('kids', 1, '2001-01-01T00:00:00.001'),
      remove('parents', 1, '2001-01-01T00:00:00.002'),
      restore('parents', 1),
    ])
      await query(statement);
    expect(await values('SELECT id FROM vw_kids')).toEqual([2]);
  });

  it('hands the moment down to a column of another type, and keeps the token and the time of the update', async () => {
    const zoned = provider === 'mssql' ? 'datetimeoffset' : 'timestamptz';
    const { query } = await deployed(
      provider,
      [
        `CREATE TABLE parents (id int PRIMARY KEY, deleted_at ${zoned}, record_updated_by int)`,
        `CREATE TABLE kids (id int REFERENCES parents, deleted_at date, version int NOT NULL, record_updated_at ${zoned}, record_updated_by varchar(9) NOT NULL)`,
        `INSERT INTO parents (id) VALUES (1); INSERT INTO kids VALUES (1, NULL, 1, NULL, 'ann')`,
      ],
      { ...RESTORING, columns: { concurrencyToken: 'version' } },
    );
    await query(remove('parents', 1, '2001-01-02T01:00:00+05:00'));
    expect(
      await query(
        `SELECT version, record_updated_by FROM kids WHERE deleted_at = '2001-01-01' AND record_updated_at IS NOT NULL`,
      ),
    ).toEqual([{ version: 2, record_updated_by: 'ann' }]);
    await query('UPDATE parents SET deleted_at = NULL, record_updated_by = 7');
    expect(
      await query('SELECT version, record_updated_by FROM vw_kids'),
    ).toEqual([{ version: 3, record_updated_by: '7' }]);
  });

  it('spares a child whose key is ON DELETE SET NULL', async () => {
    const { query, values, purge } = await deployed(provider, [
      table('users'),
      table('tasks', 'assignee int REFERENCES users ON DELETE SET NULL'),
      'INSERT INTO users (id) VALUES (1); INSERT INTO tasks (id, assignee) VALUES (1, 1)',
    ]);
    await query(remove('users', 1));
    expect([
      await purge(),
      await values('SELECT assignee FROM vw_tasks'),
    ]).toEqual([{}, [1]]);
  });

  it('lets a diamond through whose one side restricts', async () => {
    const { query, values } = await deployed(
      provider,
      [
        table('a'),
        table('b', 'a_id int REFERENCES a'),
        table('c', 'a_id int REFERENCES a'),
        table('d', 'b_id int REFERENCES b', 'c_id int REFERENCES c'),
        'INSERT INTO a (id) VALUES (1); INSERT INTO b (id, a_id) VALUES (1, 1); INSERT INTO c (id, a_id) VALUES (1, 1); INSERT INTO d (id, b_id, c_id) VALUES (1, 1, 1)',
      ],
      { overrides: { b: { features: { softDeleteMode: 'restrict' } } } },
    );
    await expect(query(remove('b', 1))).rejects.toThrow('has active children');
    await query(remove('a', 1));
    expect(await values('SELECT id FROM vw_d')).toEqual([]);
  });

  it('lets a row that was an orphan before the guard be edited', async () => {
    const { query, values } = await deployed(provider, [
      table('parents'),
      table('kids', 'parent_id int REFERENCES parents', 'age int'),
      `INSERT INTO parents VALUES (1, '2001-01-01'); INSERT INTO kids (id, parent_id) VALUES (1, 1)`,
    ]);
    await query('UPDATE kids SET age = 5, parent_id = parent_id');
    expect(await values('SELECT age FROM vw_kids')).toEqual([5]);
  });

  it('works under names that need quoting, or are too long to build on', async () => {
    const long = 'é'.repeat(provider === 'mssql' ? 120 : 30);
    const [first, second, odd] = [
      `"${long}1"`,
      `"${long}2"`,
      `"it's 100% ""$$"" ] \\\n--"`,
    ];
    const { query, values, purge } = await deployed(
      provider,
      [
        `CREATE TABLE ${odd} ("order" int PRIMARY KEY, "due" int, deleted_at ${MOMENT[provider]})`,
        ...[first, second].map(
          (name) =>
            `CREATE TABLE ${name} ("row no" int PRIMARY KEY REFERENCES ${odd}, "new" int, "cutoff" int, deleted_at ${MOMENT[provider]})`,
        ),
        `INSERT INTO ${odd} ("order") VALUES (1), (2); INSERT INTO ${first} ("row no") VALUES (1); INSERT INTO ${second} ("row no") VALUES (1)`,
      ],
      { ...RESTORING, procedures: { crud: true } },
    );
    await query(`UPDATE ${odd} SET deleted_at = '2001-01-01'`);
    expect(
      await values(
        `SELECT "row no" FROM ${second} WHERE deleted_at IS NOT NULL`,
      ),
    ).toEqual([1]);
    await expect(
      query(`INSERT INTO ${first} ("row no") VALUES (2)`),
    ).rejects.toThrow(`it's 100% "$$" ] \\\n-- is deleted`);
    expect(Object.values(await purge())).toEqual([1, 1, 2]);
  });

  it.each([
    ['insert', 'cascade'],
    ['delete', 'cascade'],
    ['insert', 'restrict'],
    ['delete', 'restrict'],
  ] as const)(
    'leaves no orphan when the %s comes first in a race, under %s',
    async (first, softDeleteMode) => {
      const { url, query, values } = await deployed(provider, FAMILY, {
        features: { softDeleteMode },
      });
      const other = await connect(provider, url);
      const [insert, removal] = [
        'INSERT INTO kids (id, parent_id) VALUES (1, 1)',
        remove('parents', 1),
      ];
      await query(
        `BEGIN TRANSACTION; ${first === 'insert' ? insert : removal}`,
      );
      const second = other(first === 'insert' ? removal : insert).then(
        () => 'done',
        () => 'refused',
      );
      // Without its lock, the second would be done by now.
      await Promise.race([second, sleep(300)]);
      await query('COMMIT');
      const isKept = first === 'insert' && softDeleteMode === 'restrict';
      expect([
        await second,
        await values('SELECT id FROM vw_kids'),
        await values('SELECT id FROM vw_parents'),
      ]).toEqual([
        first === 'insert' && !isKept ? 'done' : 'refused',
        isKept ? [1] : [],
        isKept ? [1, 2] : [2],
      ]);
    },
  );

  it('reads a flag by the values in the config', async () => {
    const flagged = (name: string, column: string) =>
      provider === 'postgres'
        ? `CREATE TABLE ${name} (id int PRIMARY KEY, ${column}, state char(1) NOT NULL DEFAULT 'Y')`
        : `CREATE TABLE ${name} (id int PRIMARY KEY, ${column}, state char(1) NOT NULL DEFAULT 'Y', since datetime2 GENERATED ALWAYS AS ROW START,
            until datetime2 GENERATED ALWAYS AS ROW END, PERIOD FOR SYSTEM_TIME (since, until)) WITH (SYSTEM_VERSIONING = ON)`;
    const { query, values } = await deployed(
      provider,
      [
        flagged('parents', 'age int'),
        flagged('kids', 'parent_id int REFERENCES parents'),
        'INSERT INTO parents (id) VALUES (1), (2); INSERT INTO kids (id, parent_id) VALUES (1, 1), (2, 2)',
      ],
      {
        columns: { active: 'state', activeValue: "'Y'", inactiveValue: "'N'" },
        views: { includeDeletedViews: true },
      },
    );
    await query(`UPDATE parents SET state = 'N' WHERE id = 1`);
    expect([
      await values('SELECT id FROM vw_kids'),
      await values('SELECT state FROM vw_kids_deleted'),
    ]).toEqual([[2], ['N']]);
    await expect(query(`UPDATE kids SET state = 'Y'`)).rejects.toThrow(
      'cannot be active',
    );
  });
});

it('sees a write that goes straight to a partition', async () => {
  const { query, values } = await deployed('postgres', [
    'CREATE TABLE parents (id int PRIMARY KEY, record_active bool) PARTITION BY HASH (id)',
    'CREATE TABLE part PARTITION OF parents FOR VALUES WITH (MODULUS 1, REMAINDER 0)',
    'CREATE TABLE kids (id int REFERENCES parents, record_active bool)',
    'INSERT INTO parents VALUES (1), (2); INSERT INTO kids VALUES (1), (2)',
  ]);
  await query('UPDATE part SET record_active = false WHERE id = 1');
  expect(await values('SELECT id FROM vw_kids')).toEqual([2]);
});

it('keeps a view under row-level security where that is asked for', async () => {
  const statements = [
    'CREATE TABLE notes (id int, deleted_at date); INSERT INTO notes VALUES (1), (2)',
    'ALTER TABLE notes ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON notes USING (id = 1)',
  ];
  const { values, deploy } = await deployed('postgres', statements, {
    views: { securityInvoker: true },
  });
  await deploy();
  expect(
    await values('SET ROLE pg_read_all_data; SELECT id FROM vw_notes'),
  ).toEqual([1]);
});
