import { sqlTextsIn } from '@nx-schema/migrate';
import { completeModel } from '@nx-schema/model';
import { SqlChecker } from './check-sql';

const table = (name: string, ...columns: string[]) => ({
  name,
  columns: columns.map((column) => ({ name: column, type: 'int' })),
});
const checker = new SqlChecker(
  completeModel({
    provider: 'postgres',
    tables: [
      table('cups', 'id', 'ml', 'Made At'),
      table('sips', 'id', 'cup_id'),
    ],
  }),
  [{ schema: 'public', name: 'vw_cups' }],
);

/** The text at each fault. */
const faultsIn = (code: string) =>
  sqlTextsIn('a.ts', code).flatMap(({ start, text }) =>
    checker
      .check(text)
      .filter((use) => use.code !== 'repository-bypassed')
      .map(({ offset }) => /^"?\w+/.exec(code.slice(start + offset))?.[0]),
  );

it.each([
  [
    'sql`select id, litres from cups where id = ${id} and gone > ${a + 1} order by ml`',
    ['litres', 'gone'],
  ],
  [
    "query('SELECT * FROM mugs m JOIN sips s ON s.mug_id = m.id')",
    ['mugs', 'mug_id'],
  ],
  [
    'query("INSERT INTO public.cups (id, size) VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET ml = excluded.ml")',
    ['size'],
  ],
  [
    'query("UPDATE cups\\nSET size = 1, \\"Made At\\" = now()" + " WHERE old = " + id)',
    ['size', 'old'],
  ],
  ["query('delete from cups c using sips s where s.cup = c.id')", ['cup']],
  ["query('select 1 from cups, jugs')", ['jugs']],
])('finds what is gone in %s', (code, expected) => {
  expect(faultsIn(code)).toEqual(expected);
});

it.each([
  'with big as (select id, ml * 2 as twice from cups) select twice from big join sips on cup_id = big.id',
  'select count(*) total, extract(year from now()), ml::numeric, cast(id as text) from cups order by total desc nulls last limit 1 for update',
  'select x from (select id as x from cups) inner_query, generate_series(1, 2) n',
  'select anything from ${table} join cups_${year} on 1 = 1',
  'select relname from pg_class; select a from vw_cups',
  'select id from cups where ml is distinct from ${sql.ref(name)} and id = :id or id = @id -- from mugs',
  'update or ignore cups set ml = cast(id as unsigned big int)',
  'select id from cups indexed by ix',
  'Select a cup from the list',
  'select one from many options here',
  'Delete from favourites',
])('finds nothing in %s', (sql) => {
  expect(faultsIn(`query(\`${sql}\`)`)).toEqual([]);
});
