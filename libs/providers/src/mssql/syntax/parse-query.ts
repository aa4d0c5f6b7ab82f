import type { Cursor } from './cursor';
import { parseExpression, parseValue } from './parse-expression';
import { parseFrom } from './parse-from';
import { parsePrimary } from './parse-primary';
import type { Query, Select, SelectItem, With } from './query-ast';

export function parseQuery(cursor: Cursor): Query {
  if (!cursor.accept('with')) return continueQuery(cursor, parseTerm(cursor));
  return {
    kind: 'with',
    tables: parseCommonTables(cursor),
    query: parseQuery(cursor),
  };
}

/** What follows `WITH`. */
export function parseCommonTables(cursor: Cursor): With['tables'] {
  return cursor
    .list((): With['tables'] => {
      if (cursor.accept('xmlnamespaces')) {
        cursor.skipGroup();
        return [];
      }
      const name = cursor.identifier();
      const columns = cursor.at('(') ? cursor.identifiers() : undefined;
      cursor.expect('as');
      return [
        { name, columns, query: cursor.bracketed(() => parseQuery(cursor)) },
      ];
    })
    .flat();
}

/** The set operators and closing clauses after a query's first term. */
export function continueQuery(cursor: Cursor, first: Query): Query {
  let query = first;
  for (
    let operator;
    (operator = cursor.acceptAny('union', 'except', 'intersect'));
  ) {
    cursor.accept('all');
    query = { kind: 'set', operator, left: query, right: parseTerm(cursor) };
  }
  if (cursor.accept('order', 'by')) parseSortKeys(cursor);
  if (cursor.accept('offset')) {
    parseValue(cursor);
    cursor.expectAny('row', 'rows');
    if (cursor.at('fetch') && cursor.peek(2).key !== 'from')
      while (!cursor.accept('only')) cursor.next();
  }
  const packing = parsePacking(cursor);
  if (cursor.accept('option')) cursor.skipGroup();
  return packing ? { kind: 'select', items: [], from: [], packing } : query;
}

export function parseSortKeys(cursor: Cursor): void {
  cursor.list(() => {
    parseValue(cursor);
    cursor.acceptAny('asc', 'desc');
  });
}

function parseTerm(cursor: Cursor): Query {
  if (cursor.at('(')) return cursor.bracketed(() => parseQuery(cursor));
  cursor.expect('select');
  cursor.acceptAny('all', 'distinct');
  if (cursor.accept('top')) {
    if (cursor.at('(')) parsePrimary(cursor);
    else cursor.next();
    cursor.accept('percent');
    cursor.accept('with', 'ties');
  }
  const select: Select = {
    kind: 'select',
    items: parseSelectItems(cursor),
    from: [],
  };
  if (cursor.accept('into')) {
    select.into = cursor.name();
    if (cursor.accept('on')) cursor.identifier();
  }
  if (cursor.accept('from')) select.from = parseFrom(cursor);
  if (cursor.accept('where')) select.where = parseExpression(cursor);
  if (cursor.accept('group', 'by')) select.addsTotals = parseGrouping(cursor);
  if (cursor.accept('having')) parseExpression(cursor);
  if (cursor.at('window') && cursor.peek(2).key === 'as') {
    cursor.next();
    cursor.list(() => {
      cursor.index += 2;
      cursor.skipGroup();
    });
  }
  return select;
}

export function parseSelectItems(cursor: Cursor): SelectItem[] {
  return cursor.list((): SelectItem => {
    if (cursor.accept('*')) return { kind: 'all' };
    if (
      cursor.token.kind === 'variable' &&
      /^[-+*/%&|^]?=$/.test(cursor.peek().key)
    ) {
      const variable = cursor.next().value;
      const isPlain = cursor.next().key === '=';
      const value = parseValue(cursor);
      return {
        kind: 'assignment',
        variable,
        value: isPlain ? value : { kind: 'default' },
      };
    }
    if (
      (cursor.atIdentifier || cursor.token.kind === 'string') &&
      cursor.peek().key === '='
    ) {
      const alias = cursor.next().value;
      cursor.next();
      return { kind: 'value', alias, value: parseValue(cursor) };
    }
    const value = parseValue(cursor);
    if (value.kind === 'column' && cursor.accept('.', '*'))
      return { kind: 'all', of: value.parts };
    return { kind: 'value', value, alias: parseAlias(cursor) };
  });
}

export function parseAlias(cursor: Cursor): string | undefined {
  if (cursor.accept('as'))
    return cursor.token.kind === 'string'
      ? cursor.next().value
      : cursor.identifier();
  // Neither a label nor the opening of a clause or a statement is reserved.
  const opensMore =
    cursor.peek().key === ':' ||
    cursor.at('enable', 'trigger') ||
    cursor.at('disable', 'trigger') ||
    (cursor.at('window') && cursor.peek(2).key === 'as');
  return !opensMore && (cursor.atIdentifier || cursor.token.kind === 'string')
    ? cursor.next().value
    : undefined;
}

/** Tells whether the grouping adds rows of totals. */
function parseGrouping(cursor: Cursor): boolean {
  cursor.accept('all');
  const totals = cursor.list(() => {
    if (cursor.accept('grouping', 'sets') || cursor.at('(', ')')) {
      cursor.skipGroup();
      return true;
    }
    if (cursor.atAny('rollup', 'cube') && cursor.peek().key === '(') {
      cursor.next();
      cursor.skipGroup();
      return true;
    }
    parseValue(cursor);
    return false;
  });
  return (
    cursor.accept('with', 'rollup') ||
    cursor.accept('with', 'cube') ||
    totals.includes(true)
  );
}

function parsePacking(cursor: Cursor): Select['packing'] {
  cursor.accept('for', 'browse');
  if (!cursor.at('for', 'xml') && !cursor.at('for', 'json')) return undefined;
  cursor.next();
  const format = cursor.next().key;
  const options = cursor.list(() => {
    const { key } = cursor.next();
    cursor.skipGroup();
    cursor.acceptAny('xsinil', 'absent', 'base64');
    return key;
  });
  return format === 'json'
    ? 'json'
    : options.includes('type')
      ? 'xml'
      : 'xml text';
}
