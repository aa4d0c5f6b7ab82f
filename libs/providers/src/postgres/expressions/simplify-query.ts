import { closingIndex, is, tokenize, type Token } from '../script/lexer';
import { tryParseExpression } from './parse';

const SET_OPERATORS = ['union', 'intersect', 'except'];
const CLAUSES = [
  'from',
  'where',
  'group',
  'having',
  'window',
  'order',
  'limit',
  'offset',
  'fetch',
  'for',
  ...SET_OPERATORS,
];
const JOINS = ['join', 'left', 'right', 'full', 'cross'];

/**
 * Rewrites a view's query into the part of SQL that the parser knows, so that
 * one exotic expression does not make every column nullable. Each change can
 * only make a column more nullable: unknown outputs become NULL, and filters go.
 */
export function simplifyQuery(sql: string): string {
  const tokens = tokenize(sql);
  const textOf = (start: number, end: number): string =>
    sql.slice(tokens[start]?.start, tokens[end - 1]?.end);

  /** The next of the keywords outside any brackets, or `end`. */
  const next = (start: number, end: number, keywords: string[]): number => {
    for (let index = start; index < end; index++) {
      if (is(tokens[index], '(', '[')) index = closingIndex(tokens, index);
      else if (is(tokens[index], ...keywords) && isKeyword(tokens, index))
        return index;
    }
    return end;
  };

  const outputs = (start: number, end: number): string => {
    const items: string[] = [];
    for (let first = start; first < end;) {
      const stop = next(first, end, [',']);
      const aliased = is(tokens[stop - 2], 'as');
      const known = tryParseExpression(textOf(first, stop)) !== undefined;
      items.push(
        known
          ? textOf(first, stop)
          : `NULL ${aliased ? textOf(stop - 2, stop) : ''}`,
      );
      first = stop + 1;
    }
    return items.join(', ');
  };

  const rewrite = (start: number, end: number): string => {
    const parts: string[] = [];
    for (let index = start; index < end;) {
      const token = tokens[index];
      let stop = index + 1;
      if (is(token, 'select')) {
        if (is(tokens[stop], 'distinct'))
          stop = is(tokens[stop + 1], 'on')
            ? closingIndex(tokens, stop + 2) + 1
            : stop + 1;
        const first = stop;
        stop = next(first, end, CLAUSES);
        parts.push(`SELECT ${outputs(first, stop)}`);
      } else if (is(token, 'group')) {
        stop = next(stop, end, CLAUSES);
        parts.push(
          /\b(rollup|cube|grouping sets)\b|\(\)/i.test(textOf(index, stop))
            ? 'GROUP BY rollup(1)'
            : 'GROUP BY 1',
        );
      } else if (is(token, ...SET_OPERATORS)) parts.push('UNION');
      else if (is(token, ...CLAUSES) && !is(token, 'from'))
        stop = next(stop, end, CLAUSES);
      else if (is(token, 'on')) {
        stop = next(stop, end, [...CLAUSES, ...JOINS, ',']);
        parts.push('ON true');
      } else if (
        is(token, '(') &&
        is(tokens[closingIndex(tokens, index) + 1], 'as')
      ) {
        // The parser takes no column names for a common table, so it gets none.
        stop = closingIndex(tokens, closingIndex(tokens, index) + 1) + 1;
        parts.push('AS (SELECT NULL)');
      } else if (is(token, '(')) {
        stop = closingIndex(tokens, index) + 1;
        parts.push(
          `(${isCall(tokens, index) ? '' : rewrite(index + 1, stop - 1)})`,
        );
      } else if (!is(token, 'only', 'recursive', 'materialized', 'not', ';'))
        parts.push(textOf(index, stop));
      index = stop;
    }
    return parts.join(' ');
  };

  return rewrite(0, is(tokens.at(-1), ';') ? tokens.length - 1 : tokens.length);
}

/** Not the `FROM` of `IS DISTINCT FROM`, nor the `GROUP` of `WITHIN GROUP`. */
function isKeyword(tokens: Token[], index: number): boolean {
  return !is(tokens[index - 1], 'distinct', 'within', '.', 'as');
}

/** The arguments of a function in FROM, as opposed to an alias's column names. */
function isCall(tokens: Token[], open: number): boolean {
  const before = tokens[open - (is(tokens[open - 2], '.') ? 4 : 2)];
  const name = tokens[open - 1];
  return (
    is(before, 'from', 'join', 'lateral', ',') &&
    name?.kind !== 'symbol' &&
    !is(name, 'lateral')
  );
}
