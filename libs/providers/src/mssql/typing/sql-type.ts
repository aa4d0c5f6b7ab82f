import type { DataType, QualifiedName, Typed } from '@nx-schema/model';
import { bracket } from '../syntax/print-expression';
import type { TypeName } from '../syntax/query-ast';

export interface SqlType {
  /** A built-in's name in lower case, or else the name as written. */
  name: string;
  /** Infinity for `max`. */
  length?: number;
  precision?: number;
  scale?: number;
  /** The alias or table type that it was declared as. */
  declaredAs?: QualifiedName;
}

/** From the highest precedence to the lowest: the first of two is what they convert to. */
const BUILT_IN = new Map<string, Omit<DataType, 'name'>>(
  Object.entries({
    // The driver gives these as bytes, or as whatever they happen to hold.
    geography: { kind: 'opaque', incomparable: true },
    geometry: { kind: 'opaque', incomparable: true },
    hierarchyid: { kind: 'opaque' },
    json: { kind: 'json', incomparable: true },
    vector: { kind: 'other', incomparable: true },
    sql_variant: { kind: 'opaque' },
    xml: { kind: 'other', incomparable: true },
    datetimeoffset: { kind: 'timestamp', withTimeZone: true },
    datetime2: { kind: 'timestamp' },
    datetime: { kind: 'timestamp' },
    smalldatetime: { kind: 'timestamp' },
    date: { kind: 'date' },
    time: { kind: 'time' },
    float: { kind: 'float', bits: 64 },
    real: { kind: 'float', bits: 32 },
    numeric: { kind: 'decimal' },
    decimal: { kind: 'decimal' },
    money: { kind: 'decimal', precision: 19, scale: 4 },
    smallmoney: { kind: 'decimal', precision: 10, scale: 4 },
    bigint: { kind: 'integer', bits: 64 },
    int: { kind: 'integer', bits: 32 },
    smallint: { kind: 'integer', bits: 16 },
    tinyint: { kind: 'integer', bits: 8, unsigned: true },
    bit: { kind: 'boolean' },
    ntext: { kind: 'string', incomparable: true },
    text: { kind: 'string', incomparable: true },
    image: { kind: 'binary', incomparable: true },
    rowversion: { kind: 'binary', length: 8 },
    uniqueidentifier: { kind: 'uuid' },
    nvarchar: { kind: 'string' },
    nchar: { kind: 'string' },
    varchar: { kind: 'string' },
    char: { kind: 'string' },
    varbinary: { kind: 'binary' },
    binary: { kind: 'binary' },
    cursor: { kind: 'opaque', incomparable: true },
  } satisfies Record<string, Omit<DataType, 'name'>>),
);

const RANKS = new Map([...BUILT_IN.keys()].map((name, index) => [name, index]));
const SYNONYMS = new Map(
  Object.entries({
    integer: 'int',
    dec: 'decimal',
    character: 'char',
    timestamp: 'rowversion',
  }),
);

const SIZED = new Set([
  'char',
  'varchar',
  'nchar',
  'nvarchar',
  'binary',
  'varbinary',
]);

export const SYSNAME: SqlType = {
  name: 'nvarchar',
  length: 128,
  declaredAs: { schema: 'sys', name: 'sysname' },
};

export function rankOf({ name }: SqlType): number {
  return RANKS.get(name) ?? -1;
}

export function kindOf({ name }: SqlType): DataType['kind'] {
  return BUILT_IN.get(name)?.kind ?? 'unknown';
}

export function isSized({ name }: SqlType): boolean {
  return SIZED.has(name);
}

export function isExact({ name }: SqlType): boolean {
  return name === 'decimal' || name === 'numeric';
}

/** Past what a page holds, a length is cut, unless it is `max`. */
export function sized(name: string, length: number): SqlType {
  return {
    name,
    length:
      length === Infinity
        ? length
        : Math.max(1, Math.min(length, name.startsWith('n') ? 4000 : 8000)),
  };
}

/**
 * A built-in type with the server's defaults filled in.
 *
 * @param defaultLength 1 in a declaration, and 30 in a conversion.
 */
export function builtInType(
  { schema, name: written, arguments: given }: TypeName,
  defaultLength: number,
): SqlType | undefined {
  if (schema !== undefined && schema.toLowerCase() !== 'sys') return undefined;
  const name = SYNONYMS.get(written.toLowerCase()) ?? written.toLowerCase();
  const first = sizeOf(given[0]);
  if (name === 'sysname') return SYSNAME;
  if (!BUILT_IN.has(name)) return undefined;
  if (isSized({ name }) || name === 'vector')
    return { name, length: first ?? defaultLength };
  if (isExact({ name }))
    return { name, precision: first ?? 18, scale: sizeOf(given[1]) ?? 0 };
  if (/^(time|datetime2|datetimeoffset)$/.test(name))
    return { name, precision: first ?? 7 };
  return { name: name === 'float' && (first ?? 53) <= 24 ? 'real' : name };
}

function sizeOf(given: number | 'max' | undefined): number | undefined {
  return given === 'max' ? Infinity : given;
}

export function asTypeName({
  name,
  length,
  precision,
  scale,
  declaredAs,
}: SqlType): TypeName {
  if (declaredAs) return { ...declaredAs, arguments: [] };
  return {
    name,
    arguments: [
      length === Infinity ? ('max' as const) : length,
      precision,
      scale,
    ].filter((size) => size !== undefined),
  };
}

export function spell({ name, length, precision, scale }: SqlType): string {
  const first = length === Infinity ? 'max' : (length ?? precision);
  if (first === undefined) return name;
  return scale === undefined
    ? `${name}(${first})`
    : `${name}(${first},${scale})`;
}

/** As it stands in a conversion. */
export function spellDeclared(type: SqlType): string {
  return type.declaredAs
    ? `${bracket(type.declaredAs.schema)}.${bracket(type.declaredAs.name)}`
    : spell(type);
}

export function toTyped(type: SqlType | undefined): Typed {
  const { name, length, precision, scale, declaredAs } = type ?? {
    name: 'unknown',
  };
  const builtIn = BUILT_IN.get(name);
  if (!builtIn)
    return {
      type: name,
      dataType: {
        kind: declaredAs ? 'composite' : 'unknown',
        name,
        userType: declaredAs,
        incomparable: true,
      },
    };
  // Spelt out, as a spread costs many times as much.
  return {
    type: spell({ name, length, precision, scale }),
    dataType: {
      kind: builtIn.kind,
      name,
      length: builtIn.length ?? (length === Infinity ? undefined : length),
      precision: builtIn.precision ?? precision,
      scale: builtIn.scale ?? scale,
      bits: builtIn.bits,
      unsigned: builtIn.unsigned,
      withTimeZone: builtIn.withTimeZone,
      incomparable: builtIn.incomparable,
    },
    domain: declaredAs,
  };
}
