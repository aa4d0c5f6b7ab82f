import type { DataType } from '@nx-schema/model';

type Traits = Omit<DataType, 'name'> & {
  /** What the numbers in brackets after its name are. */
  modifiers?: ('length' | 'precision' | 'scale')[];
};

/** By `pg_type.typname`. Every type that is not here is read as text. */
export const BUILT_IN_TYPES = new Map<string, Traits>(
  Object.entries({
    bool: { kind: 'boolean' },
    int2: { kind: 'integer', bits: 16 },
    int4: { kind: 'integer', bits: 32 },
    int8: { kind: 'integer', bits: 64 },
    numeric: { kind: 'decimal', modifiers: ['precision', 'scale'] },
    money: { kind: 'decimal' },
    float4: { kind: 'float', bits: 32 },
    float8: { kind: 'float', bits: 64 },
    text: { kind: 'string' },
    name: { kind: 'string' },
    varchar: { kind: 'string', modifiers: ['length'] },
    bpchar: { kind: 'string', modifiers: ['length'] },
    uuid: { kind: 'uuid' },
    date: { kind: 'date' },
    time: { kind: 'time', modifiers: ['precision'] },
    timetz: { kind: 'time', withTimeZone: true, modifiers: ['precision'] },
    timestamp: { kind: 'timestamp', modifiers: ['precision'] },
    timestamptz: {
      kind: 'timestamp',
      withTimeZone: true,
      modifiers: ['precision'],
    },
    interval: { kind: 'interval', modifiers: ['precision'] },
    bytea: { kind: 'binary' },
    json: { kind: 'json', incomparable: true },
    jsonb: { kind: 'json' },
    bit: { kind: 'other', modifiers: ['length'] },
    varbit: { kind: 'other', modifiers: ['length'] },
    // It has no ordering of its own, and borrows that of inet.
    cidr: { kind: 'other' },
  } satisfies Record<string, Traits>),
);
