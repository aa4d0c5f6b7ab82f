import type { Column, DataType } from './column';
import { CODES, fail } from './diagnostic';
import type { Model } from './model';
import { displayName, type QualifiedName } from './names';
import type { Routine } from './routine';
import type { ForeignKey, Table, View } from './table';

type Draft<Whole, Needed extends keyof Whole, Parts = object> = Pick<
  Whole,
  Needed
> &
  Partial<Omit<Whole, Needed | keyof Parts>> &
  Parts;

type ColumnDraft = Draft<Column, 'name' | 'type'>;

type ForeignKeyDraft = Draft<
  ForeignKey,
  'columns',
  { references: Draft<ForeignKey['references'], 'table' | 'columns'> }
>;

/** A model with all left out that has a default. A column is not nullable unless it says so. */
export type ModelDraft = Draft<
  Model,
  'provider',
  {
    tables?: Draft<
      Table,
      'name',
      { columns: ColumnDraft[]; foreignKeys?: ForeignKeyDraft[] }
    >[];
    views?: Draft<View, 'name', { columns: ColumnDraft[] }>[];
    routines?: Draft<Routine, 'name' | 'kind'>[];
  }
>;

/** The names that the engines agree on. The first that matches counts. */
const COMMON_TYPES: [RegExp, Omit<DataType, 'name'>][] = [
  [/^(bool|boolean|bit)$/, { kind: 'boolean' }],
  [/^tinyint$/, { kind: 'integer', bits: 8 }],
  [/^(smallint|int2|smallserial)$/, { kind: 'integer', bits: 16 }],
  [/^(int|integer|int4|mediumint|serial)$/, { kind: 'integer', bits: 32 }],
  [/^(bigint|int8|bigserial)$/, { kind: 'integer', bits: 64 }],
  [/^(numeric|decimal|number|(small)?money)$/, { kind: 'decimal' }],
  [/^(real|float\d?|double( precision)?)$/, { kind: 'float', bits: 64 }],
  [
    /^(n?(var)?char2?|character( varying)?|\w*text|n?clob|xml)$/,
    { kind: 'string' },
  ],
  [/^(uuid|uniqueidentifier)$/, { kind: 'uuid' }],
  [/^date$/, { kind: 'date' }],
  [/^time( without time zone)?$/, { kind: 'time' }],
  [
    /^(timestamptz|timestamp with time zone|datetimeoffset)$/,
    { kind: 'timestamp', withTimeZone: true },
  ],
  [
    /^(timestamp( without time zone)?|(small)?datetime2?)$/,
    { kind: 'timestamp' },
  ],
  [/^interval$/, { kind: 'interval' }],
  [/^(bytea|(var)?binary|\w*blob|image|rowversion)$/, { kind: 'binary' }],
  [/^jsonb?$/, { kind: 'json' }],
];

/** Fills in what a draft leaves out. A whole model comes out equal. */
export function completeModel(draft: ModelDraft): Model {
  const {
    provider,
    tables = [],
    views = [],
    routines = [],
    enums = [],
  } = draft;
  const defaultSchema =
    draft.defaultSchema ??
    { postgres: 'public', mssql: 'dbo' }[provider as string] ??
    'main';
  const columnsOf = (owner: QualifiedName, columns: ColumnDraft[]): Column[] =>
    columns.map((column) =>
      column.dataType && column.nullable !== undefined
        ? (column as Column)
        : {
            ...column,
            nullable: column.nullable ?? false,
            dataType: column.dataType ?? dataTypeOf(column, owner, draft),
          },
    );
  const whole = {
    tables: tables.map(({ schema = defaultSchema, ...table }): Table => ({
      schema,
      uniqueConstraints: [],
      checks: [],
      indexes: [],
      triggers: [],
      ...table,
      columns: columnsOf({ schema, name: table.name }, table.columns),
      foreignKeys: (table.foreignKeys ?? []).map((key) => ({
        onDelete: 'no action',
        onUpdate: 'no action',
        ...key,
        references: { schema, ...key.references },
      })),
    })),
    views: views.map(({ schema = defaultSchema, ...view }): View => ({
      schema,
      materialized: false,
      indexes: [],
      triggers: [],
      ...view,
      columns: columnsOf({ schema, name: view.name }, view.columns),
    })),
    routines: routines.map((routine): Routine => ({
      schema: defaultSchema,
      parameters: [],
      language: 'sql',
      bodyHash: '',
      ...routine,
    })),
  };
  const used = new Set([
    defaultSchema,
    ...Object.values(whole).flatMap((objects) =>
      objects.map(({ schema }) => schema),
    ),
  ]);
  return {
    formatVersion: 1,
    schemas: [...used].map((name) => ({ name })),
    domains: [],
    compositeTypes: [],
    sequences: [],
    ...draft,
    defaultSchema,
    enums,
    ...whole,
  };
}

function dataTypeOf(
  { name: column, type }: ColumnDraft,
  owner: QualifiedName,
  { provider, enums = [] }: ModelDraft,
): DataType {
  const arrayDimensions = type.split('[]').length - 1 || undefined;
  const name = type.replace(/\(.*\)|\[\]/g, '').trim();
  const named = enums.find((candidate) =>
    [candidate.name, displayName(candidate)].includes(name),
  );
  if (named)
    return {
      kind: 'enum',
      name,
      arrayDimensions,
      userType: { schema: named.schema, name: named.name },
    };
  const traits = COMMON_TYPES.find(([pattern]) =>
    pattern.test(name.toLowerCase()),
  )?.[1];
  if (!traits)
    fail(
      CODES.modelInvalid,
      `${displayName(owner)}.${column} has the type ${JSON.stringify(type)}, which is not a common one. Give it a "dataType" too.`,
    );
  const [first, second] = (
    /\(([\d, ]+)\)/.exec(type)?.[1]?.split(',') ?? []
  ).map(Number);
  return {
    name: name.toLowerCase(),
    ...traits,
    ...(provider === 'sqlite' && traits.kind === 'integer' && { bits: 53 }),
    ...(provider === 'mssql' && traits.bits === 8 && { unsigned: true }),
    ...(traits.kind === 'string' || traits.kind === 'binary'
      ? { length: first }
      : { precision: first, scale: second }),
    arrayDimensions,
  };
}
