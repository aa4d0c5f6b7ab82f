import {
  isExact,
  isSized,
  kindOf,
  rankOf,
  sized,
  type SqlType,
} from './sql-type';
import { UNKNOWN, type Value } from './value';

const MAX_PRECISION = 38;
const DIGITS = new Map(
  Object.entries({
    bit: [1, 0],
    tinyint: [3, 0],
    smallint: [5, 0],
    int: [10, 0],
    bigint: [19, 0],
    smallmoney: [10, 4],
    money: [19, 4],
  }),
);

export function numberLiteral(text: string): Value {
  const literal = (type: SqlType, digits?: number): Value => ({
    type,
    nullable: false,
    digits,
  });
  if (/^0x/i.test(text))
    return literal(sized('varbinary', Math.ceil((text.length - 2) / 2)));
  if (/^\D/.test(text) && !text.startsWith('.'))
    return literal({ name: 'money' });
  if (/e/i.test(text)) return literal({ name: 'float' });
  const [whole = '', fraction] = text.replace(/^0+/, '').split('.');
  const scale = fraction?.length ?? 0;
  const precision = Math.max(1, whole.length + scale);
  return fraction === undefined && Number(text) < 2 ** 31
    ? literal({ name: 'int' }, precision)
    : literal({ name: 'numeric', precision, scale });
}

/** The one type for the branches of a CASE or a UNION. */
export function commonType(values: Value[]): SqlType | undefined {
  const typed = values.filter(({ isNull }) => !isNull);
  const types = typed.map(({ type }) => type);
  if (!types.every((type) => type !== undefined)) return undefined;
  const [best = { name: 'int' }] = types.toSorted(
    (a, b) => rankOf(a) - rankOf(b),
  );
  if (
    types.every(
      ({ declaredAs }) =>
        declaredAs && declaredAs.name === best.declaredAs?.name,
    )
  )
    return best;

  if (isSized(best))
    return sized(
      widestName(types, best),
      Math.max(...types.map(({ length = 0 }) => length)),
    );
  if (isExact(best)) {
    const parts = typed.flatMap((value) => digitsOf(value) ?? []);
    const whole = Math.max(
      ...parts.map(({ precision, scale }) => precision - scale),
    );
    const scale = Math.min(
      Math.max(...parts.map((part) => part.scale)),
      MAX_PRECISION - whole,
    );
    return { name: best.name, precision: whole + scale, scale };
  }
  return {
    name: best.name,
    length: best.length,
    precision:
      best.precision &&
      Math.max(...types.map(({ precision = 0 }) => precision)),
  };
}

export function either(values: Value[]): Value {
  return {
    type: commonType(values),
    nullable: values.some(({ nullable }) => nullable),
    isNull: values.every(({ isNull }) => isNull),
  };
}

/** Like the server, it calls arithmetic nullable: with ARITHABORT off, an overflow is null. */
export function arithmetic(operator: string, left: Value, right: Value): Value {
  const type = commonType([left, right]);
  if (!type) return UNKNOWN;
  if (isSized(type)) {
    const length = (left.type?.length ?? 0) + (right.type?.length ?? 0);
    return {
      type: sized(type.name, length),
      nullable: left.nullable || right.nullable,
    };
  }
  if (!isExact(type))
    return { type: { ...type, declaredAs: undefined }, nullable: true };
  const own = { precision: type.precision ?? 18, scale: type.scale ?? 0 };
  return {
    type: {
      name: type.name,
      ...decimalResult(operator, digitsOf(left) ?? own, digitsOf(right) ?? own),
    },
    nullable: true,
  };
}

interface Digits {
  precision: number;
  scale: number;
}

/** https://learn.microsoft.com/sql/t-sql/data-types/precision-scale-and-length-transact-sql */
function decimalResult(operator: string, a: Digits, b: Digits): Digits {
  const [wholeA, wholeB] = [a.precision - a.scale, b.precision - b.scale];
  if (operator === '*' || operator === '/') {
    const scale =
      operator === '*'
        ? a.scale + b.scale
        : Math.max(6, a.scale + b.precision + 1);
    const whole = operator === '*' ? wholeA + wholeB + 1 : wholeA + b.scale;
    if (whole + scale <= MAX_PRECISION)
      return { precision: whole + scale, scale };
    return {
      precision: MAX_PRECISION,
      scale: Math.min(scale, Math.max(6, MAX_PRECISION - whole)),
    };
  }
  const scale = Math.max(a.scale, b.scale);
  if (operator === '%')
    return { precision: Math.min(wholeA, wholeB) + scale, scale };
  const whole = Math.max(wholeA, wholeB);
  return {
    precision: Math.min(whole + scale + 1, MAX_PRECISION),
    scale: Math.min(scale, MAX_PRECISION - whole),
  };
}

function digitsOf({ type, digits }: Value): Digits | undefined {
  if (digits) return { precision: digits, scale: 0 };
  const [precision, scale = 0] =
    type && isExact(type)
      ? [type.precision, type.scale]
      : (DIGITS.get(type?.name ?? '') ?? []);
  return precision === undefined ? undefined : { precision, scale };
}

/** `nchar` with `varchar` is Unicode and varying both. */
function widestName(types: SqlType[], best: SqlType): string {
  return best.name === 'nchar' &&
    types.some((type) => kindOf(type) === 'string' && type.name === 'varchar')
    ? 'nvarchar'
    : best.name;
}
