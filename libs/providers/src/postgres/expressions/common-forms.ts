import type { Expr, ExprRef, Statement } from 'pgsql-ast-parser';

// The parser takes milliseconds for a line. Most checks and many views, as the
// catalog prints them, have one of these forms, and are read without it.

const NAME = String.raw`(?:[a-z_][a-z\d_]*|"[^"]+")`;
const TEXT = String.raw`'(?:[^'\\]|'')*'`;
const AS_TEXT = '::(?:text|character varying|bpchar)';
const ITEM = String.raw`(?:${TEXT}${AS_TEXT}|\(${TEXT}${AS_TEXT}\)::text|\d{1,9})`;
const ITEMS = String.raw`ARRAY\[(${ITEM}(?:, ${ITEM})*)\]`;
const IN_LIST = new RegExp(
  String.raw`^SELECT \((?:(${NAME})|\((${NAME})\)::text) = ANY \((?:${ITEMS}|\(${ITEMS}\)::text\[\])\)\)$`,
);
const VALUE = new RegExp(String.raw`${TEXT}|\d+`, 'g');

const COLUMN = String.raw`(?:${NAME}\.)?${NAME}(?: AS ${NAME})?`;
const ONE_TABLE = new RegExp(
  String.raw`^\s*SELECT (${COLUMN}(?:,\s+${COLUMN})*)\s+FROM (${NAME})\.(${NAME})(?: (${NAME}))?(?:\s+WHERE ([^\n]*))?;$`,
);
const OUTPUT = new RegExp(
  String.raw`(?:(${NAME})\.)?(${NAME})(?: AS (${NAME}))?`,
  'g',
);

/** As much of the parser's tree as our callers read: no casts that change nothing, and no filter that proves nothing. */
export function parseCommonForm(sql: string): Statement | undefined {
  return inList(sql) ?? overOneTable(sql);
}

function bare(name: string): string {
  return name.startsWith('"') ? name.slice(1, -1) : name;
}

function referenceTo(name: string, table?: string): ExprRef {
  return {
    type: 'ref',
    name: bare(name),
    table: table ? { name: bare(table) } : undefined,
  };
}

function inList(sql: string): Statement | undefined {
  const [, plain, cast, list, castList] = IN_LIST.exec(sql) ?? [];
  const column = plain ?? cast;
  if (!column) return undefined;
  const expressions = ((list ?? castList)?.match(VALUE) ?? []).map(
    (value): Expr =>
      value.startsWith("'")
        ? { type: 'string', value: value.slice(1, -1).replaceAll("''", "'") }
        : { type: 'integer', value: Number(value) },
  );
  const right: Expr = {
    type: 'call',
    function: { name: 'any' },
    args: [{ type: 'array', expressions }],
  };
  return {
    type: 'select',
    columns: [
      { expr: { type: 'binary', op: '=', left: referenceTo(column), right } },
    ],
  };
}

function overOneTable(sql: string): Statement | undefined {
  const [, outputs, schema, table, alias, filter = ''] =
    ONE_TABLE.exec(sql) ?? [];
  if (
    !outputs ||
    !schema ||
    !table ||
    /NOT NULL|\b(GROUP|UNION|INTERSECT|EXCEPT)\b/.test(filter)
  )
    return undefined;
  return {
    type: 'select',
    columns: Array.from(
      outputs.matchAll(OUTPUT),
      ([, owner, name = '', label]) => ({
        expr: referenceTo(name, owner),
        alias: label ? { name: bare(label) } : undefined,
      }),
    ),
    from: [
      {
        type: 'table',
        name: {
          schema: bare(schema),
          name: bare(table),
          alias: alias && bare(alias),
        },
      },
    ],
  };
}
