import type { Column, DataType, Typed } from '@nx-schema/model';
import {
  CALLERS,
  EVERYONE,
  isSame,
  otherDifferences,
  READERS,
  WRITERS,
  type Difference,
  type Impact,
} from './change';
import type { Translation } from './translation';

export function isRequired(column: Column): boolean {
  return (
    isWritable(column) &&
    !column.nullable &&
    !column.identity &&
    column.default === undefined
  );
}

export function isWritable({
  generated,
  maintained,
  identity,
}: Column): boolean {
  return !generated && !maintained && identity?.generation !== 'always';
}

export function columnDifferences(
  before: Column,
  after: Column,
  translation: Translation,
): Difference[] {
  const differences = typeDifferences(before, after, translation);
  if (before.nullable !== after.nullable)
    differences.push(
      after.nullable
        ? ['can be null now', READERS]
        : ['cannot be null any more', WRITERS],
    );
  const [old, now] = [before.allowedValues, after.allowedValues];
  const gained =
    old && (now?.filter((value) => !old.includes(value)) ?? ['any value']);
  const lost =
    now && (old?.filter((value) => !now.includes(value)) ?? ['other values']);
  if (gained?.length)
    differences.push([`can hold ${gained.join(', ')} now`, READERS]);
  if (lost?.length)
    differences.push([`refuses ${lost.join(', ')} now`, WRITERS]);
  if (isWritable(before) && !isWritable(after))
    differences.push([
      'is written only by the database now',
      after.generated ? ['writers', 'data'] : WRITERS,
    ]);
  else if (
    before.nullable === after.nullable &&
    !isRequired(before) &&
    isRequired(after)
  )
    differences.push(['has to be given in a new row now', WRITERS]);
  const translated = {
    ...before,
    default: translation.text(before.default),
    generated: before.generated && {
      ...before.generated,
      expression: translation.text(before.generated.expression),
    },
  };
  const normal = {
    ...after,
    default: translation.plain(after.default),
    generated: after.generated && {
      ...after.generated,
      expression: translation.plain(after.generated.expression),
    },
  };
  return [
    ...differences,
    ...otherDifferences(translated, normal, [
      'name',
      'type',
      'dataType',
      'domain',
      'nullable',
      'allowedValues',
    ]),
  ];
}

export function typeDifferences(
  before: Typed,
  after: Typed,
  translation: Translation,
): Difference[] {
  const { userType } = before.dataType;
  const isSameType = userType
    ? isSame(translation.object(userType), after.dataType.userType) &&
      before.dataType.arrayDimensions === after.dataType.arrayDimensions
    : before.type === after.type;
  if (!isSameType)
    return [
      [
        `is ${after.type} now, and was ${before.type}`,
        impactsOf(before.dataType, after.dataType),
      ],
    ];
  return isSame(
    before.domain && translation.object(before.domain),
    after.domain,
  )
    ? []
    : [['has another domain', []]];
}

function impactsOf(before: DataType, after: DataType): Impact[] {
  if (before.arrayDimensions !== after.arrayDimensions) return EVERYONE;
  const isWhole = (type: DataType): boolean => type.kind === 'integer';
  const isWide = ({ bits = 64 }: DataType): boolean => bits > 53;
  if (
    before.kind === after.kind &&
    before.withTimeZone === after.withTimeZone &&
    !before.userType
  ) {
    if (!holdsAllOf(after, before))
      return isWhole(before) && isWide(before) !== isWide(after)
        ? EVERYONE
        : ['writers', 'data'];
    // A wide integer is a string in the code.
    return isWhole(before) && isWide(before) !== isWide(after) ? CALLERS : [];
  }
  const isLossless =
    (after.kind === 'string' && after.length === undefined) ||
    (before.kind === 'date' && after.kind === 'timestamp') ||
    (isWhole(before) &&
      after.kind === 'float' &&
      (before.bits ?? 64) < (after.bits ?? 64)) ||
    (isWhole(before) &&
      after.kind === 'decimal' &&
      wholeDigitsOf(after) >= Math.ceil((before.bits ?? 64) * Math.log10(2)));
  return isLossless ? CALLERS : EVERYONE;
}

function wholeDigitsOf({ precision = Infinity, scale = 0 }: DataType): number {
  return precision - scale;
}

/** Each holds more years than the one before it. */
const CLOCKS = ['smalldatetime', 'datetime', 'datetime2'];

function holdsAllOf(wide: DataType, narrow: DataType): boolean {
  const atLeast = (size: (type: DataType) => number | undefined): boolean =>
    (size(wide) ?? Infinity) >= (size(narrow) ?? Infinity);
  const [now = 0, old = 0] = [wide, narrow].map(({ name }) =>
    CLOCKS.indexOf(name),
  );
  if (now >= 0 && old >= 0)
    return (
      now >= old &&
      atLeast(
        ({ name, precision }) =>
          precision ??
          (name === 'datetime2'
            ? 7
            : now === old
              ? 0
              : name === 'datetime'
                ? 3
                : 0),
      )
    );
  switch (wide.kind) {
    case 'integer':
      return (
        (!wide.unsigned || narrow.unsigned === true) &&
        atLeast(({ bits = 64, unsigned }) => bits - Number(!unsigned))
      );
    case 'decimal':
      return (
        atLeast(wholeDigitsOf) &&
        atLeast(({ precision, scale }) =>
          precision === undefined ? undefined : (scale ?? 0),
        )
      );
    case 'string':
      // SQL Server's types without the N have no Unicode.
      return (
        atLeast(({ length }) => length) &&
        !(/^n(var)?char|^ntext/.test(narrow.name) && !wide.name.startsWith('n'))
      );
    case 'other':
    case 'opaque':
    case 'unknown':
      return wide.name === narrow.name && atLeast(({ length }) => length);
    default:
      return (
        atLeast(({ bits }) => bits) &&
        atLeast(({ length }) => length) &&
        atLeast(({ precision }) => precision)
      );
  }
}
