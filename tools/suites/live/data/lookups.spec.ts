import { sql } from 'kysely';
import { codeOn } from './library';

async function start() {
  const { database, code } = await codeOn('postgres', [
    'CREATE TABLE notes (id int PRIMARY KEY, body varchar(5))',
    "INSERT INTO notes VALUES (1, 'a')",
  ]);
  const running = code.run({ connectionString: database.url, max: 1 });
  const find = (id: unknown) => running.repositories.notes.findByKey({ id });
  const prepared = async () =>
    (await sql`select from pg_prepared_statements`.execute(running.db)).rows
      .length;
  expect(await find(1)).toEqual({ id: 1, body: 'a' });
  return { ...running, database, find, prepared };
}

let notes: Awaited<ReturnType<typeof start>>;
beforeEach(async () => {
  notes = await start();
});
afterEach(() => notes.close());

it('prepares a read by key once, whatever values it is given', async () => {
  expect(await notes.find(2)).toBeUndefined();
  await expect(notes.find('x')).rejects.toMatchObject({ fault: 'invalid' });
  await notes.find(1);
  expect(await notes.prepared()).toBe(1);
});

it('reads on after a column has changed its type, in a transaction too', async () => {
  await notes.database.run('ALTER TABLE notes ALTER body TYPE text');
  expect(
    await notes.repositories.transaction((inner: any) =>
      inner.notes.findByKey({ id: 1 }),
    ),
  ).toEqual({ id: 1, body: 'a' });
  expect(await notes.find(1)).toEqual({ id: 1, body: 'a' });
  expect(await notes.find(1)).toEqual({ id: 1, body: 'a' });
  expect(await notes.prepared()).toBe(2);
});

it('finds a key that the old type could not hold', async () => {
  await notes.database.run(
    'ALTER TABLE notes ALTER id TYPE bigint',
    "INSERT INTO notes VALUES (5000000000, 'b')",
  );
  expect(await notes.find(5_000_000_000)).toMatchObject({ body: 'b' });
});

it('stops preparing where sessions forget, as behind a pooler', async () => {
  await sql`deallocate all`.execute(notes.db);
  expect(await notes.find(1)).toEqual({ id: 1, body: 'a' });
  expect(await notes.find(1)).toEqual({ id: 1, body: 'a' });
  expect(await notes.prepared()).toBe(0);
});
