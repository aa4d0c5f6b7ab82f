import type { BuiltInType } from '@nx-schema/config';
import type { DataType } from '@nx-schema/model';
import { kindOf } from '../value-kind';

/** By the runtime's kind, the export of `conversions.ts` that gives each type. It is empty where none is needed. */
const CONVERSIONS: Record<BuiltInType, Partial<Record<string, string>>> = {
  Date: {
    instant: 'instantAsDate',
    timestamp: 'timestampAsDate',
    date: 'dateAsDate',
  },
  bigint: {
    bigint: 'bigintAsBigint',
    whole: 'bigintAsBigint',
    integer: 'integerAsBigint',
  },
  number: {
    bigint: 'bigintAsNumber',
    whole: 'bigintAsNumber',
    decimal: 'decimalAsNumber',
    boolean: 'booleanAsNumber',
    integer: '',
    float: '',
  },
  string: {
    integer: 'numberAsString',
    float: 'numberAsString',
    ...Object.fromEntries(
      [
        'bigint',
        'whole',
        'decimal',
        'string',
        'uuid',
        'date',
        'time',
        'timestamp',
        'instant',
      ].map((kind) => [kind, '']),
    ),
  },
  boolean: {
    integer: 'integerAsBoolean',
    bigint: 'bigintAsBoolean',
    whole: 'bigintAsBoolean',
    boolean: '',
  },
};

/** Nothing if the type cannot hold such values. */
export function conversionTo(
  type: BuiltInType,
  dataType: DataType,
): string | undefined {
  const { kind, precision, scale = 0 } = dataType;
  const isWhole = kind === 'decimal' && precision !== undefined && scale <= 0;
  return CONVERSIONS[type][isWhole ? 'whole' : kindOf(dataType)];
}
