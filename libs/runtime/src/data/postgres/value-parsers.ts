import { types, type PoolClient } from 'pg';

type Parser = (text: string) => unknown;

const { builtins } = types;
const TEXT_ARRAY = 1009;

const splitArray = (types.getTypeParser as (id: number) => Parser)(TEXT_ARRAY);
const parseJson: Parser = (text) => JSON.parse(text);
const keepText: Parser = (text) => text;

/** Every other type stays text, which keeps wide numbers and dates exact. */
const SCALARS = new Map<number, Parser>([
  [builtins.BOOL, (text) => text === 't'],
  [builtins.INT2, Number],
  [builtins.INT4, Number],
  [builtins.FLOAT4, Number],
  [builtins.FLOAT8, Number],
  [builtins.JSON, parseJson],
  [builtins.JSONB, parseJson],
  [builtins.BYTEA, (text) => new Uint8Array(Buffer.from(text.slice(2), 'hex'))],
  [builtins.TIMESTAMP, (text) => text.replace(' ', 'T')],
  [builtins.TIMESTAMPTZ, toUtc],
  [builtins.TIMETZ, (text) => text.replace(/[+-]\d\d$/, '$&:00')],
]);

const SESSION = `
  SET datestyle = 'ISO'; SET intervalstyle = 'iso_8601';
  SET bytea_output = 'hex'; SET extra_float_digits = 3`;

/** Arrays and domains get their ids from each database, so we have to ask. */
const DERIVED_TYPES = `
  SELECT t.oid::text AS id, coalesce(e.oid, t.typbasetype)::text AS base, e.oid IS NOT NULL AS "isArray"
  FROM pg_catalog.pg_type t
  LEFT JOIN pg_catalog.pg_type e ON e.typarray = t.oid AND e.typdelim = ','
  WHERE e.oid IS NOT NULL OR t.typtype = 'd'`;

/** Turns the server's text into the values that the entities declare. */
export class ValueParsers {
  readonly #derived = new Map<number, { base: number; isArray: boolean }>();
  #moneyScale = 2;

  /** Call it for each new connection. */
  async prepare(client: PoolClient): Promise<void> {
    await client.query(SESSION);
    const derived = await client.query<{
      id: string;
      base: string;
      isArray: boolean;
    }>(DERIVED_TYPES);
    for (const { id, base, isArray } of derived.rows) {
      this.#derived.set(Number(id), { base: Number(base), isArray });
    }
    const money = await client.query<{ scale: number }>(
      'SELECT scale(0::money::numeric)',
    );
    this.#moneyScale = money.rows[0]?.scale ?? this.#moneyScale;
  }

  parserFor(id: number): Parser {
    if (id === (builtins.MONEY as number))
      return (text) => toDecimal(text, this.#moneyScale);
    const derived = this.#derived.get(id);
    if (!derived) return SCALARS.get(id) ?? keepText;
    const parse = this.parserFor(derived.base);
    const parseItem = (item: unknown): unknown => {
      if (Array.isArray(item)) return item.map(parseItem);
      return typeof item === 'string' ? parse(item) : null;
    };
    return derived.isArray ? (text) => parseItem(splitArray(text)) : parse;
  }
}

/** `Date` shifts the whole seconds only, so the microseconds survive. */
function toUtc(text: string): string {
  const match = /^(\d{4}-\d\d-\d\d) ([\d:]{8})(\.\d+)?([+-])([\d:]+)$/.exec(
    text,
  );
  // Infinity and years outside 1 to 9999 keep the form that the server reads.
  if (!match) return text.replace(' ', 'T');
  const [, date = '', time = '', fraction = '', sign, zone = ''] = match;
  if (zone === '00') return `${date}T${time}${fraction}Z`;
  const [hours = 0, minutes = 0, seconds = 0] = zone.split(':').map(Number);
  const offset =
    (hours * 3600 + minutes * 60 + seconds) * (sign === '-' ? -1 : 1);
  const utc = new Date(Date.parse(`${date}T${time}Z`) - offset * 1000);
  const year = utc.getUTCFullYear();
  if (year < 1 || year > 9999) return text.replace(' ', 'T');
  return `${utc.toISOString().slice(0, 19)}${fraction}Z`;
}

/** Money comes with the symbol and the separators of the server's locale. */
function toDecimal(text: string, scale: number): string {
  const digits = text.replace(/\D/g, '');
  const point = digits.length - scale;
  const fraction = scale > 0 ? `.${digits.slice(point)}` : '';
  return `${/[-(]/.test(text) ? '-' : ''}${digits.slice(0, point)}${fraction}`;
}
