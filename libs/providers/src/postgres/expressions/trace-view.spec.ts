import type { PGlite } from '@electric-sql/pglite';
import type { Model } from '@nx-schema/model';
import { columnsOf, importSql } from '@nx-schema/testing';

const TABLES = `
  CREATE TABLE hive (id int PRIMARY KEY, name text NOT NULL, parent_id int, doc jsonb NOT NULL, span int4range NOT NULL,
    grid int[][], kind text NOT NULL DEFAULT 'a' CHECK (kind IN ('a', 'b')));
  CREATE TABLE bee (id int PRIMARY KEY, hive_id int NOT NULL);
  CREATE FUNCTION public.count(text) RETURNS int RETURN NULL::int;
  INSERT INTO hive VALUES (1, 'one', NULL, 'null', '(,)'), (2, 'two', 1, '1', '[1,2)');
  INSERT INTO bee VALUES (1, 2), (2, 9);`;

/** Each query, with its columns that are never null. */
const QUERIES: [string, string[]][] = [
  [
    'SELECT h.name, p.name AS parent FROM hive h LEFT JOIN hive p ON p.id = h.parent_id',
    ['name'],
  ],
  [
    'SELECT h.name, b.id FROM hive h RIGHT JOIN bee b ON b.hive_id = h.id',
    ['id'],
  ],
  ['SELECT h.name, b.id FROM hive h FULL JOIN bee b ON b.hive_id = h.id', []],
  [
    'SELECT h.id, b.hive_id, p.name FROM hive h JOIN bee b ON true LEFT JOIN hive p ON false',
    ['id', 'hive_id'],
  ],
  [
    'SELECT p.name, b.id FROM hive h LEFT JOIN (bee b JOIN hive p ON true) ON false',
    [],
  ],
  [
    'SELECT s.n, s.one FROM hive LEFT JOIN (SELECT name AS n, 1 AS one FROM hive) s ON false',
    [],
  ],
  ['SELECT a, c FROM hive AS h (a, b, c)', ['a']],
  [
    'WITH named AS (SELECT name, parent_id FROM hive) SELECT * FROM named',
    ['name'],
  ],
  [
    'SELECT id, id AS other FROM hive UNION ALL SELECT id, parent_id FROM hive',
    ['id'],
  ],
  ['SELECT id FROM hive INTERSECT SELECT id FROM bee', ['id']],
  [
    'SELECT parent_id FROM hive WHERE parent_id IS NOT NULL AND id > 0',
    ['parent_id'],
  ],
  ['SELECT parent_id FROM hive WHERE parent_id IS NOT NULL OR id > 0', []],
  ['SELECT count(*) AS n, max(id) AS top FROM hive WHERE false', ['n']],
  [
    'SELECT name, max(id) AS top, max(id) FILTER (WHERE false) AS none, sum(parent_id) AS s FROM hive GROUP BY name',
    ['name', 'top'],
  ],
  ['SELECT name, count(*) AS n FROM hive GROUP BY ROLLUP (name)', ['n']],
  [
    'SELECT name, count(*) AS n FROM hive GROUP BY GROUPING SETS ((name), ())',
    ['n'],
  ],
  [
    "SELECT coalesce(parent_id, 0) AS a, nullif(id, 1) AS b, name || '!' AS c, id + parent_id AS d, parent_id IS NULL AS e FROM hive",
    ['a', 'c', 'e'],
  ],
  [
    'SELECT CASE WHEN id = 1 THEN 1 ELSE 2 END AS a, CASE WHEN id = 1 THEN 1 END AS b FROM hive',
    ['a'],
  ],
  [
    "SELECT doc::int AS a, doc ->> 'x' AS b, lower(span) AS c, lower(name) AS d, public.count(name) AS e, (doc - 'x') IS NULL AS f FROM hive WHERE id = 1 AND false",
    ['d', 'f'],
  ],
  [
    'SELECT (SELECT count(*) FROM bee) AS a, (SELECT id FROM bee WHERE false) AS b',
    ['a'],
  ],
  [
    'SELECT id, id IS DISTINCT FROM 1 AS a, sum(id) OVER (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING) AS b FROM ONLY hive',
    ['id'],
  ],
  [
    'SELECT h.name, u.n FROM hive h, LATERAL unnest(ARRAY[h.parent_id]) u (n)',
    ['name'],
  ],
  [
    'WITH RECURSIVE up (id, n) AS (SELECT id, 1 FROM hive UNION ALL SELECT NULL::int, 2 FROM up WHERE n = 1) SELECT h.name, up.id FROM hive h, up',
    ['name'],
  ],
];

let model: Model;
let db: PGlite;
beforeAll(async () => {
  const views = QUERIES.map(
    ([query], index) => `CREATE VIEW v${index} AS ${query};`,
  ).join('\n');
  ({ model, db } = await importSql(`${TABLES} ${views}
    CREATE MATERIALIZED VIEW hive_copy AS SELECT id, grid, kind FROM hive;
    CREATE VIEW a_second_hand AS SELECT * FROM v0;`));
});

it.each(
  QUERIES.map(([query, certain], index) => ({
    query,
    certain,
    view: `v${index}`,
  })),
)('$query', async ({ certain, view }) => {
  const neverNull = Object.values(columnsOf(model, view))
    .filter(({ nullable }) => !nullable)
    .map(({ name }) => name);
  expect(neverNull).toEqual(certain);
  const { rows } = await db.query<any>(`SELECT * FROM public.${view}`);
  expect(
    rows.filter((row) => neverNull.some((name) => row[name] === null)),
  ).toEqual([]);
});

it('follows views of views, and reads materialized ones (case 33)', () => {
  expect(columnsOf(model, 'a_second_hand')).toMatchObject({
    name: { nullable: false },
    parent: { nullable: true },
  });
  expect(model.views.find(({ name }) => name === 'hive_copy')).toMatchObject({
    materialized: true,
    columns: [
      { nullable: false },
      { dataType: { arrayDimensions: 2 } },
      { allowedValues: ['a', 'b'] },
    ],
  });
});
