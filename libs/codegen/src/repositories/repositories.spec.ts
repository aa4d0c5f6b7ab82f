import { generateCode, importSql, type RunningCode } from '@nx-schema/testing';

let code: RunningCode;
let repositories: any;

beforeAll(async () => {
  const { model, db } = await importSql(`
    CREATE TYPE topping AS ENUM ('ham', 'salt, pepper');
    CREATE DOMAIN amount AS int;
    CREATE TYPE pair AS (a int, b text);
    CREATE TABLE samples (id serial PRIMARY KEY, toppings topping[], slices int[][], amounts amount[], big bigint,
      exact numeric(38,18), cash money, ratio float8, ok bool, day date, local timestamp, instant timestamptz, instants timestamptz[],
      clock timetz, span interval, raw bytea, raws bytea[], doc jsonb, plain json, docs jsonb[], texts text[], pair pair, boxes box[]);
    CREATE TABLE plot (_ref int PRIMARY KEY, gate_2 int, gate3 int, max_y_pos int);
    CREATE TABLE seats (aisle int, venue int, note text UNIQUE CHECK (note <> 'bad'), price int DEFAULT 5,
      twice int GENERATED ALWAYS AS (price * 2) STORED, PRIMARY KEY (venue, aisle));
    CREATE TABLE passes (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, plot_ref int REFERENCES plot);
    CREATE VIEW prices AS SELECT price, to_json(note) AS doc FROM seats;`);
  await db.exec("SET timezone = 'Asia/Kathmandu'; SET datestyle = 'German'");
  code = generateCode(model).run(db);
  ({ repositories } = code);
});
afterAll(() => code.close());

beforeEach(async () => {
  await code.db.deleteFrom('seats').execute();
  const notes = ['50% off', 'a_b', "it's", null, '500 ab'];
  for (const [aisle, note] of notes.entries())
    await repositories.seats.create({
      venue: 1,
      aisle,
      note,
      price: aisle % 2,
    });
});

const aislesOf = async (query: object) =>
  (await repositories.seats.list(query)).items.map(({ aisle }: any) => aisle);

it.each<[string, unknown]>([
  ['toppings', ['salt, pepper', 'ham']],
  ['toppings', []],
  [
    'slices',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['amounts', [1, 2]],
  ['big', '9223372036854775807'],
  ['exact', '90071992547409931.000000000000000001'],
  ['cash', '-1234567.05'],
  ['ratio', 0.1 + 0.2],
  ['ok', false],
  ['day', '0999-12-31'],
  ['local', '2024-03-31T02:30:00.123456'],
  ['instant', '2024-12-31T23:59:59.000001Z'],
  ['instant', '1800-01-01T00:00:00Z'],
  ['instant', 'infinity'],
  ['instants', ['2024-01-01T00:00:00Z']],
  ['clock', '10:00:00+02:00'],
  ['span', 'P1Y2DT3.5S'],
  ['raw', new Uint8Array([0, 255])],
  ['raws', [new Uint8Array([1])]],
  ['doc', [1, { a: null }]],
  ['doc', 'text'],
  ['docs', [[1], 'a', { b: 2 }]],
  ['texts', ['NULL', '"', '\\', '{}', '']],
  ['boxes', '{(1,1),(0,0);(2,2),(1,1)}'],
])('writes, reads and finds %s as %j (case 9)', async (property, value) => {
  const row = await repositories.samples.create({ [property]: value });
  expect(row[property]).toEqual(value);
  expect(
    await code.db
      .selectFrom('samples')
      .select(property)
      .where('id', '=', row.id)
      .execute(),
  ).toEqual([{ [property]: value }]);
  if (property !== 'boxes')
    expect(
      await repositories.samples.count({
        id: row.id,
        [property]: { eq: value },
      }),
    ).toBe(1);
});

it('maps every property to its own column (case 14)', async () => {
  await repositories.plots.create({ ref: 1, gate2: 2, gate3: 3, maxYPos: 4 });
  expect(await code.db.selectFrom('plot').selectAll().execute()).toEqual([
    { _ref: 1, gate_2: 2, gate3: 3, max_y_pos: 4 },
  ]);
  expect(
    await repositories.plots.update(
      { ref: 1 },
      { gate2: 5, gate3: 6, maxYPos: 7 },
    ),
  ).toEqual({ ref: 1, gate2: 5, gate3: 6, maxYPos: 7 });
});

it('finds, changes and deletes by a composite key (case 19)', async () => {
  const { seats } = repositories;
  const key = { venue: 1, aisle: 2 };
  const row = await seats.findByKey(key);
  expect(await seats.findByNote("it's")).toEqual(row);
  expect(
    await seats.update(key, { ...row, price: 4, note: undefined }),
  ).toEqual({ ...key, note: "it's", price: 4, twice: 8 });
  expect(await seats.update(key, {})).toMatchObject({ price: 4 });
  expect(await seats.replace(key, {})).toEqual({
    ...key,
    note: null,
    price: 5,
    twice: 10,
  });
  expect([
    await seats.delete(key),
    await seats.delete(key),
    await seats.count(),
  ]).toEqual([true, false, 4]);
  expect([
    await seats.findByKey(key),
    await seats.update(key, { price: 1 }),
  ]).toEqual([undefined, undefined]);
});

it.each([
  [{ price: 1 }, [1, 3]],
  [{ note: null }, [3]],
  [{ note: undefined, aisle: { gt: 0, lte: 2, ne: undefined } }, [1, 2]],
  [{ note: { ne: 'a_b' } }, [0, 2, 3, 4]],
  [{ note: { contains: '0%' } }, [0]],
  [{ note: { startsWith: 'a_' } }, [1]],
  [{ aisle: { in: [4, 0] }, note: { isNull: false } }, [0, 4]],
  [{ aisle: { in: [] } }, []],
])('filters by %j', async (where, aisles) => {
  expect(await aislesOf({ where })).toEqual(aisles);
});

it('pages in a stable order, and counts on every page', async () => {
  const pages = await Promise.all(
    [1, 2, 3, 4].map((pageNumber) =>
      repositories.seats.list({
        orderBy: { price: 'desc' },
        pageSize: 2,
        pageNumber,
      }),
    ),
  );
  expect(
    pages.map(({ items, total }) => [
      total,
      ...items.map(({ aisle }: any) => aisle),
    ]),
  ).toEqual([[5, 1, 3], [5, 0, 2], [5, 4], [5]]);
  expect(
    (await repositories.prices.list()).items.map(({ price }: any) => price),
  ).toEqual([0, 0, 0, 1, 1]);
});

it.each<[string, () => Promise<unknown>]>([
  [
    'UniqueViolationError',
    () => repositories.seats.create({ venue: 1, aisle: 0 }),
  ],
  [
    'CheckViolationError',
    () => repositories.seats.create({ venue: 2, aisle: 0, note: 'bad' }),
  ],
  [
    'ForeignKeyViolationError',
    () => repositories.passes.create({ plotRef: 99 }),
  ],
  [
    'InvalidInputError',
    () => repositories.samples.create({ day: '2024-02-30' }),
  ],
  ['InvalidInputError', () => repositories.seats.delete({ venue: 1 })],
  ['InvalidInputError', () => aislesOf({ where: { typo: 1 } })],
  ['InvalidInputError', () => aislesOf({ where: { price: { like: 1 } } })],
  ['InvalidInputError', () => aislesOf({ pageSize: 0 })],
  [
    'InvalidInputError',
    () => repositories.samples.list({ orderBy: { plain: 'asc' } }),
  ],
])('throws %s (%#)', async (name, call) => {
  await expect(call()).rejects.toBeInstanceOf(code.modules.repositories[name]);
  expect(await repositories.seats.count()).toBe(5);
});

describe('a transaction', () => {
  const remove = (inner: any, aisle: number) =>
    inner.seats.delete({ venue: 1, aisle });
  const removeAndFail = (aisle: number) => async (inner: any) => {
    await remove(inner, aisle);
    await inner.seats.create({ venue: 1, aisle: 4 });
  };

  it('commits, rolls back and nests', async () => {
    await expect(repositories.transaction(removeAndFail(0))).rejects.toThrow(
      'conflicts',
    );
    const result = await repositories.transaction(async (outer: any) => {
      await expect(outer.transaction(removeAndFail(1))).rejects.toThrow(
        'conflicts',
      );
      return outer.transaction((inner: any) => remove(inner, 2));
    });
    expect([result, await aislesOf({})]).toEqual([true, [0, 1, 3, 4]]);
  });

  it('does not claim to have committed after a failure that was caught', async () => {
    await expect(
      repositories.transaction((inner: any) =>
        removeAndFail(0)(inner).catch(() => 'fine'),
      ),
    ).rejects.toThrow('aborted');
    expect(await repositories.seats.count()).toBe(5);
  });
});
