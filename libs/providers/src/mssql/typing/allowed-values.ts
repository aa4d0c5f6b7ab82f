import type { Literal } from '@nx-schema/model';
import { sameName } from '../catalog/catalog';
import type { ConstraintDefinition } from '../catalog/definitions';
import { asList, normalise } from '../syntax/print-expression';
import type { Expression } from '../syntax/query-ast';
import { isSized, kindOf, type SqlType } from './sql-type';

const NUMBERS = ['tinyint', 'smallint', 'int'];

/** The values that trusted checks allow in a column, if they allow only a list. */
export function allowedValuesOf(
  column: string,
  type: SqlType | undefined,
  constraints: ConstraintDefinition[],
): Literal[] | undefined {
  const isNumber = NUMBERS.includes(type?.name ?? '');
  if (!type || !(isNumber || (isSized(type) && kindOf(type) === 'string')))
    return undefined;
  const lists = constraints
    .map((constraint) =>
      constraint.kind === 'check' && !constraint.notValidated
        ? valuesIn(constraint.value, column)
        : undefined,
    )
    .filter((values) => values !== undefined)
    .sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));

  // The server pads a fixed-width value.
  const width = type.name.includes('var') ? 0 : (type.length ?? 0);
  const allowed = lists[0]
    ?.filter((value) => lists.every((values) => values.includes(value)))
    .map((value) => (isNumber ? Number(value) : value.padEnd(width)));
  return allowed?.length && !allowed.some(Number.isNaN)
    ? [...new Set(allowed)]
    : undefined;
}

function valuesIn(written: Expression, column: string): string[] | undefined {
  const expression = normalise(written);
  const isColumn = (operand: Expression): boolean =>
    operand.kind === 'column' && sameName(operand.parts.at(-1), column);
  if (expression.kind === 'unary')
    return expression.operator === 'is null' && isColumn(expression.operand)
      ? []
      : undefined;

  const list = asList(expression);
  if (list) {
    if (!isColumn(list.operand)) return undefined;
    const values = list.values.map(literalOf);
    return values.every((value) => value !== undefined) ? values : undefined;
  }
  if (expression.kind !== 'binary' || !/^(and|or)$/.test(expression.operator))
    return undefined;
  const [left, right] = [
    valuesIn(expression.left, column),
    valuesIn(expression.right, column),
  ];
  if (expression.operator === 'or') return left && right && [...left, ...right];
  return left && right
    ? left.filter((value) => right.includes(value))
    : (left ?? right);
}

export function literalOf(expression: Expression): string | undefined {
  if (
    expression.kind === 'unary' &&
    expression.operator === '-' &&
    expression.operand.kind === 'number'
  )
    return `-${expression.operand.text}`;
  return expression.kind === 'string' || expression.kind === 'number'
    ? expression.text
    : undefined;
}
