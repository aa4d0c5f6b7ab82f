import type { Cursor } from './cursor';
import { parsePrimary } from './parse-primary';
import type { Expression } from './query-ast';

/** From the loosest to the tightest. A comparison's own words rank as `=`. */
export const PRECEDENCE = new Map<string, number>(
  [
    ['or'],
    ['and'],
    ['not'],
    ['=', '<>', '<', '>', '<=', '>=', 'like'],
    ['+', '-', '&', '|', '^', '||', '<<', '>>'],
    ['*', '/', '%'],
  ].flatMap((operators, index) =>
    operators.map((operator): [string, number] => [operator, index + 1]),
  ),
);

const NOT = 3;
const COMPARISON = 4;
export const UNARY = 7;
const SYNONYMS = new Map([
  ['!=', '<>'],
  ['!<', '>='],
  ['!>', '<='],
]);

/** A value or a condition. BETWEEN and NOT come out as the server rewrites them. */
export function parseExpression(cursor: Cursor, least = 0): Expression {
  let left = parseOperand(cursor);
  for (;;) {
    const test = least < COMPARISON ? parseTest(cursor, left) : undefined;
    if (test) {
      left = test;
      continue;
    }
    const operator = SYNONYMS.get(cursor.token.key) ?? cursor.token.key;
    const precedence = PRECEDENCE.get(operator) ?? 0;
    if (precedence <= least || operator === 'not') return left;
    cursor.next();
    // Old scripts write `> =` apart.
    const joined = /^[<>]$/.test(operator)
      ? operator + (cursor.acceptAny('=', '>') ?? '')
      : operator;
    if (precedence === COMPARISON) cursor.acceptAny('all', 'any', 'some');
    left = binary(joined, left, parseExpression(cursor, precedence));
  }
}

/** A value, which stops before any comparison, so `DEFAULT 0 NOT NULL` parses. */
export function parseValue(cursor: Cursor): Expression {
  return parseExpression(cursor, COMPARISON);
}

function parseOperand(cursor: Cursor): Expression {
  if (cursor.accept('not')) return unary('not', parseExpression(cursor, NOT));
  const sign = cursor.acceptAny('-', '+', '~');
  if (sign)
    return sign === '+'
      ? parseOperand(cursor)
      : unary(sign, parseOperand(cursor));

  let operand = parsePrimary(cursor);
  for (;;) {
    if (cursor.accept('collate'))
      operand = binary('collate', operand, {
        kind: 'column',
        parts: [cursor.identifier()],
      });
    else if (cursor.accept('at', 'time', 'zone'))
      operand = binary('at time zone', operand, parsePrimary(cursor));
    else return operand;
  }
}

function parseTest(
  cursor: Cursor,
  operand: Expression,
): Expression | undefined {
  if (cursor.accept('is')) {
    const negated = cursor.accept('not');
    if (cursor.accept('distinct', 'from'))
      return binary(
        negated ? 'is not distinct from' : 'is distinct from',
        operand,
        parseValue(cursor),
      );
    cursor.expect('null');
    return unary(negated ? 'is not null' : 'is null', operand);
  }
  const negated = cursor.at('not');
  const keyword = cursor.peek(Number(negated)).key;
  if (keyword !== 'in' && keyword !== 'between' && keyword !== 'like')
    return undefined;
  cursor.index += negated ? 2 : 1;

  if (keyword === 'between') {
    const low = parseValue(cursor);
    cursor.expect('and');
    const high = parseValue(cursor);
    return negated
      ? binary('or', binary('<', operand, low), binary('>', operand, high))
      : binary('and', binary('>=', operand, low), binary('<=', operand, high));
  }
  let test: Expression;
  if (keyword === 'like') {
    test = binary('like', operand, parseValue(cursor));
    if (cursor.accept('escape'))
      test = binary('escape', test, parseValue(cursor));
  } else {
    const values = cursor.at('(', 'select')
      ? [parsePrimary(cursor)]
      : cursor.bracketed(() => cursor.list(() => parseValue(cursor)));
    test = { kind: 'in', operand, values };
  }
  return negated ? unary('not', test) : test;
}

function unary(operator: string, operand: Expression): Expression {
  return { kind: 'unary', operator, operand };
}

function binary(
  operator: string,
  left: Expression,
  right: Expression,
): Expression {
  return { kind: 'binary', operator, left, right };
}
