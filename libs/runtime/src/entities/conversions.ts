/** Turns a value of a column's default type into one of yours, and back. It never meets a null. */
export interface Conversion<Stored, Value> {
  decode(stored: Stored): Value;
  encode(value: Value): Stored;
}

/** The last moment that a `Date` can hold stands for PostgreSQL's infinity. */
const END_OF_TIME = 8.64e15;

function unfit(value: unknown, type: string): never {
  throw new RangeError(`A ${typeof value} does not fit the type ${type}.`);
}

/** A value with no zone is taken as UTC, so that the process's own zone has no say. */
function asDate(spell: (iso: string) => string): Conversion<string, Date> {
  return {
    decode(text) {
      if (text.endsWith('infinity'))
        return new Date(text.startsWith('-') ? -END_OF_TIME : END_OF_TIME);
      const date = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
      return /^\d{4}-/.test(text) && date.getTime() <= END_OF_TIME
        ? date
        : unfit(text, 'Date');
    },
    encode(date) {
      const time = date.getTime();
      if (Math.abs(time) === END_OF_TIME)
        return time < 0 ? '-infinity' : 'infinity';
      return spell(date.toISOString().replace(/\.?0*Z$/, ''));
    },
  };
}

export const instantAsDate = asDate((iso) => `${iso}Z`);
export const timestampAsDate = asDate((iso) => iso);
export const dateAsDate = asDate((iso) => iso.slice(0, iso.indexOf('T')));

function safe(value: number): number {
  return Number.isSafeInteger(value) ? value : unfit(value, 'safe integer');
}

export const bigintAsBigint: Conversion<string, bigint> = {
  decode: BigInt,
  encode: (value) =>
    String(typeof value === 'bigint' ? value : unfit(value, 'bigint')),
};

export const integerAsBigint: Conversion<number, bigint> = {
  decode: BigInt,
  encode: (value) => safe(Number(value)),
};

/** A value that a number would round is an error. */
export const bigintAsNumber: Conversion<string, number> = {
  decode: (text) => safe(Number(text)),
  encode: (value) => String(safe(value)),
};

/** It keeps the 15 digits or so that a number has. */
export const decimalAsNumber: Conversion<string, number> = {
  decode: Number,
  encode: (value) =>
    Number.isFinite(value) && String(value).includes('e')
      ? value.toLocaleString('en-US', {
          useGrouping: false,
          maximumSignificantDigits: 21,
        })
      : String(value),
};

export const numberAsString: Conversion<number, string> = {
  decode: String,
  encode: (text) =>
    String(Number(text)) === text ? Number(text) : unfit(text, 'number'),
};

export const integerAsBoolean: Conversion<number, boolean> = {
  decode: (value) => value !== 0,
  encode: Number,
};

export const bigintAsBoolean: Conversion<string, boolean> = {
  decode: (text) => Number(text) !== 0,
  encode: (value) => String(Number(value)),
};

export const booleanAsNumber: Conversion<boolean, number> = {
  decode: Number,
  encode: (value) =>
    value === 0 || value === 1 ? value === 1 : unfit(value, 'boolean'),
};
