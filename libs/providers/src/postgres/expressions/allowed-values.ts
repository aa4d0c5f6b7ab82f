import type { DataType, Literal } from '@nx-schema/model';
import type { Expr } from 'pgsql-ast-parser';
import { nameOf, tryParseExpression } from './parse';

/** Casts that the server adds to a comparison, and that change no value. */
const NEUTRAL_CASTS = new Set([
  'text',
  'character varying',
  'bpchar',
  'smallint',
  'integer',
]);

/**
 * The values that a CHECK allows in a column, if it allows only a list. The
 * catalog spells `IN` as `= ANY (ARRAY[…])`, or as a chain of `OR`.
 */
export function allowedValuesIn(
  expression: string,
  column: string,
  type: DataType,
): Literal[] | undefined {
  const isNumber = type.kind === 'integer' && type.bits !== 64;
  if (
    (!isNumber && type.kind !== 'string') ||
    type.arrayDimensions ||
    !expression.includes(' = ')
  )
    return undefined;
  const parsed = tryParseExpression(expression);
  const values = parsed && valuesIn(parsed, column);
  // The server pads a fixed-width value, and compares it without the padding.
  const width = type.name === 'character' ? type.length : undefined;
  if (!values || type.name === 'bpchar') return undefined;
  const stored = values.map((value) =>
    isNumber ? Number(value) : pad(value, width),
  );
  return stored.some(Number.isNaN) ? undefined : [...new Set(stored)];
}

function pad(value: string, width: number | undefined): string {
  if (width === undefined) return value;
  const trimmed = value.replace(/ +$/, '');
  return trimmed + ' '.repeat(Math.max(0, width - Array.from(trimmed).length));
}

function valuesIn(expression: Expr, column: string): string[] | undefined {
  const isColumn = (operand: Expr): boolean => {
    const bare = uncast(operand);
    return bare.type === 'ref' && nameOf(bare.name) === column;
  };
  if (
    expression.type === 'unary' &&
    expression.op === 'IS NULL' &&
    isColumn(expression.operand)
  )
    return [];
  if (expression.type !== 'binary' || expression.opSchema) return undefined;

  const { op, left, right } = expression;
  if (op === '=')
    return isColumn(left)
      ? literalsIn(right)
      : isColumn(right)
        ? literalsIn(left)
        : undefined;
  if (op !== 'AND' && op !== 'OR') return undefined;
  const [first, second] = [valuesIn(left, column), valuesIn(right, column)];
  if (op === 'OR') return first && second && [...first, ...second];
  return first && second
    ? first.filter((value) => second.includes(value))
    : (first ?? second);
}

/** A NULL in the list makes the check pass for any value, so it gives nothing. */
function literalsIn(operand: Expr): string[] | undefined {
  const bare = uncast(operand);
  const list =
    bare.type === 'call' && bare.function.name === 'any' && bare.args[0]
      ? uncast(bare.args[0])
      : undefined;
  const values = (list?.type === 'array' ? list.expressions : [bare])
    .map(uncast)
    .map((item) =>
      item.type === 'string' || item.type === 'integer'
        ? String(item.value)
        : undefined,
    );
  return values.every((value) => value !== undefined) ? values : undefined;
}

function uncast(expression: Expr): Expr {
  if (expression.type !== 'cast') return expression;
  const target =
    expression.to.kind === 'array' ? expression.to.arrayOf : expression.to;
  const isNeutral =
    target.kind !== 'array' && NEUTRAL_CASTS.has(target.name) && !target.config;
  return isNeutral ? uncast(expression.operand) : expression;
}
