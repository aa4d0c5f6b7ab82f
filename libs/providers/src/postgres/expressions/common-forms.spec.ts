import { parseFirst } from 'pgsql-ast-parser';
import { parseCommonForm } from './common-forms';

/** The parser's tree without what the short cut leaves out. */
const essence = (tree: unknown) =>
  JSON.parse(JSON.stringify(tree), (key, value) =>
    key === 'where'
      ? undefined
      : value?.type === 'cast'
        ? value.operand
        : value,
  );

it.each([
  "SELECT (tier = ANY (ARRAY['a'::text, 'it''s, 2'::text]))",
  `SELECT (("Tier 1")::text = ANY ((ARRAY['a'::character varying, ''::character varying])::text[]))`,
  "SELECT ((tier)::text = ANY (ARRAY[('a'::character varying)::text]))",
  'SELECT (size = ANY (ARRAY[1, 20]))',
  ' SELECT t.id,\n    t."A, b" AS c\n   FROM public.things t\n  WHERE ((t.id > 1) AND (t.x = \'y\'::text));',
  ' SELECT id\n   FROM "My".things;',
])('reads %j as the parser does', (sql) => {
  expect(essence(parseCommonForm(sql))).toEqual(essence(parseFirst(sql)));
});

it.each([
  "SELECT (tier = ANY (ARRAY['a'::text, NULL::text]))",
  "SELECT (tier = ANY (ARRAY['abc'::character varying(1)]))",
  ' SELECT id\n   FROM public.t\n  WHERE (id IS NOT NULL);',
  ' SELECT id\n   FROM public.t\n  WHERE (id > 1)\n  GROUP BY ROLLUP(id);',
  ' SELECT t.id\n   FROM public.t\n     LEFT JOIN public.u ON true;',
])('leaves %j to the parser', (sql) => {
  expect(parseCommonForm(sql)).toBeUndefined();
});
