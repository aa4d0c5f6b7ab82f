import type { Name } from './cursor';
import { PRECEDENCE, UNARY } from './parse-expression';
import type { Expression, TypeName } from './query-ast';

export interface Spelling {
  /** A column's name as it was declared; nothing for a word such as `day` in DATEADD. */
  column(name: string): string | undefined;
  type(type: TypeName): string;
  /** An object's name as it was declared. */
  object(name: Name): Name;
}

export function bracket(name: string): string {
  return `[${name.replaceAll(']', ']]')}]`;
}

/**
 * The server rewrites each expression that it stores. This gives one form for
 * both: it undoes the chain of OR that the server makes of IN, last value first.
 */
export function normalise(expression: Expression): Expression {
  if (
    expression.kind === 'in' &&
    expression.values.length === 1 &&
    expression.values[0]
  ) {
    return {
      kind: 'binary',
      operator: '=',
      left: expression.operand,
      right: expression.values[0],
    };
  }
  if (
    expression.kind === 'call' &&
    /^(year|month|day)$/i.test(expression.parts.join('.'))
  ) {
    return {
      kind: 'call',
      parts: ['datepart'],
      arguments: [
        { kind: 'column', parts: expression.parts },
        ...expression.arguments,
      ],
    };
  }
  if (expression.kind !== 'binary' || expression.operator !== 'or')
    return expression;

  const terms: Expression[] = [];
  const keyOf = (operand: Expression): string =>
    JSON.stringify(operand).toLowerCase();
  for (const term of termsOf(expression, 'or')) {
    const list = asList(term);
    const before = asList(terms.at(-1));
    if (list && before && keyOf(list.operand) === keyOf(before.operand)) {
      terms.splice(-1, 1, {
        ...list,
        values: [...list.values, ...before.values],
      });
    } else terms.push(term);
  }
  return terms.reduce((left, right) => ({
    kind: 'binary',
    operator: 'or',
    left,
    right,
  }));
}

/** The operands of a chain of one operator, however it is bracketed. */
export function termsOf(
  expression: Expression,
  operator: string,
  terms: Expression[] = [],
): Expression[] {
  if (expression.kind === 'binary' && expression.operator === operator) {
    termsOf(expression.left, operator, terms);
    termsOf(expression.right, operator, terms);
  } else terms.push(expression);
  return terms;
}

export function asList(
  expression: Expression | undefined,
): Extract<Expression, { kind: 'in' }> | undefined {
  if (expression?.kind === 'in') return expression;
  const isEquality =
    expression?.kind === 'binary' && expression.operator === '=';
  return isEquality
    ? { kind: 'in', operand: expression.left, values: [expression.right] }
    : undefined;
}

export function printExpression(root: Expression, spelling: Spelling): string {
  const list = (items: (Expression | undefined)[]): string =>
    items.flatMap((item) => (item ? print(item) : [])).join(', ');
  const qualified = (name: Name): string => {
    const found = spelling.object(name);
    return [found.schema, found.name]
      .flatMap((part) => (part === undefined ? [] : bracket(part)))
      .join('.');
  };

  const print = (written: Expression, least = 0): string => {
    const node = normalise(written);
    const ranked = (rank: number, text: string): string =>
      rank < least ? `(${text})` : text;
    switch (node.kind) {
      case 'null':
      case 'default':
        return node.kind.toUpperCase();
      case 'number':
        return node.text
          .toLowerCase()
          .replace(/^0+(?=\d)/, '')
          .replace(/^\./, '0.');
      case 'string':
        return `${node.unicode ? 'N' : ''}'${node.text.replaceAll("'", "''")}'`;
      case 'variable':
        return node.name;
      case 'column':
        return node.parts
          .map((part) => {
            const declared = spelling.column(part);
            return declared === undefined
              ? part.toLowerCase()
              : bracket(declared);
          })
          .join('.');
      case 'unary': {
        const { operator, operand } = node;
        if (operator === 'not') return ranked(3, `NOT ${print(operand, 3)}`);
        if (operator.startsWith('is'))
          return ranked(4, `${print(operand, 5)} ${operator.toUpperCase()}`);
        return ranked(UNARY, operator + print(operand, UNARY + 1));
      }
      case 'binary': {
        const { operator, left, right } = node;
        const rank =
          PRECEDENCE.get(operator) ??
          (/^(collate|at)/.test(operator) ? UNARY : 4);
        const associates = operator === 'and' || operator === 'or';
        return ranked(
          rank,
          `${print(left, rank)} ${operator.toUpperCase()} ${print(right, associates ? rank : rank + 1)}`,
        );
      }
      case 'in':
        return ranked(4, `${print(node.operand, 5)} IN (${list(node.values)})`);
      case 'call': {
        const [first = '', name] = node.parts.slice(-2);
        const column = spelling.column(first);
        const callee =
          name === undefined
            ? first.toLowerCase()
            : column
              ? `${bracket(column)}.${name}`
              : qualified({ schema: first, name });
        return `${callee}(${list(node.arguments)})`;
      }
      case 'member':
        return `${print(node.target, UNARY)}${node.isStatic ? '::' : '.'}${node.name}${node.arguments ? `(${list(node.arguments)})` : ''}`;
      case 'convert': {
        const style =
          node.style?.kind === 'number' && node.style.text === '0'
            ? undefined
            : node.style;
        return `${node.attempt ? 'try_' : ''}convert(${spelling.type(node.type)}, ${list([node.operand, style])})`;
      }
      case 'case': {
        const branches = node.branches.map(
          ([when, then]) => `WHEN ${print(when)} THEN ${print(then)}`,
        );
        return [
          'CASE',
          node.subject && print(node.subject),
          ...branches,
          node.otherwise && `ELSE ${print(node.otherwise)}`,
          'END',
        ]
          .filter(Boolean)
          .join(' ');
      }
      case 'next value':
        return `NEXT VALUE FOR ${qualified(node.sequence)}`;
      // The server allows none in a default, a check, a filter or a computed column.
      case 'subquery':
        return '(SELECT …)';
    }
  };
  return print(root);
}
