import type { Cursor, Name } from './cursor';
import { words } from './keywords';
import { parseExpression, parseValue } from './parse-expression';
import { parseArguments } from './parse-primary';
import { continueQuery, parseAlias, parseQuery } from './parse-query';
import { parseType } from './parse-type';
import type { Aliased, Source } from './query-ast';

const HINTS = words(
  'nolock readuncommitted readcommitted updlock holdlock tablock tablockx rowlock readpast xlock paglock index noexpand',
);

/** Their arguments are not expressions. */
const ROWSET_FUNCTIONS = words(
  'openquery openrowset opendatasource openxml containstable freetexttable changetable',
);

export function parseFrom(cursor: Cursor): Source[] {
  return cursor.list(() => parseJoins(cursor));
}

function parseJoins(cursor: Cursor): Source {
  let left = parseSource(cursor);
  for (;;) {
    if (cursor.atAny('pivot', 'unpivot')) left = parsePivot(cursor, left);
    else if (cursor.accept('cross', 'join') || cursor.accept('cross', 'apply'))
      left = { kind: 'join', type: 'inner', left, right: parseSource(cursor) };
    else if (cursor.accept('outer', 'apply'))
      left = { kind: 'join', type: 'left', left, right: parseSource(cursor) };
    else if (cursor.atAny('join', 'inner', 'left', 'right', 'full')) {
      const type =
        cursor.acceptAny('inner', 'left', 'right', 'full') ?? 'inner';
      cursor.accept('outer');
      cursor.acceptAny('loop', 'hash', 'merge', 'remote');
      cursor.expect('join');
      // In `a JOIN b JOIN c ON … ON …`, the first ON belongs to the last JOIN.
      left = { kind: 'join', type, left, right: parseJoins(cursor) };
      cursor.expect('on');
      parseExpression(cursor);
    } else return left;
  }
}

function parseSource(cursor: Cursor): Source {
  if (
    cursor.at('(') &&
    /^(insert|update|delete|merge)$/.test(cursor.peek().key)
  ) {
    // Only an INSERT can read the OUTPUT of another statement, so it needs no types.
    cursor.skipGroup();
    return {
      kind: 'function',
      name: { name: '' },
      arguments: [],
      ...parseAliased(cursor),
    };
  }
  if (cursor.at('(')) {
    const inner = cursor.bracketed(() => parseInBrackets(cursor));
    return inner.kind === 'derived' && inner.alias === undefined
      ? { ...inner, ...parseAliased(cursor) }
      : inner;
  }
  if (cursor.accept('{', 'oj')) {
    const joined = parseJoins(cursor);
    cursor.expect('}');
    return joined;
  }
  if (ROWSET_FUNCTIONS.has(cursor.token.key)) {
    const name = { name: cursor.next().value };
    cursor.skipGroup();
    if (
      cursor.accept('.') ||
      (cursor.peek().key !== '(' && cursor.accept('with'))
    )
      cursor.parts();
    return {
      kind: 'function',
      name,
      arguments: [],
      declared: parseDeclaredColumns(cursor),
      ...parseAliased(cursor),
    };
  }

  cursor.accept('::');
  let name: Name =
    cursor.token.kind === 'variable'
      ? { name: cursor.next().value }
      : cursor.name();
  if (cursor.accept('.'))
    name = { schema: name.name, name: cursor.identifier() };
  const atHints = (): boolean => cursor.at('(') && HINTS.has(cursor.peek().key);
  if (cursor.at('(') && !atHints()) {
    return {
      kind: 'function',
      name,
      arguments: parseArguments(cursor),
      declared: parseDeclaredColumns(cursor),
      ...parseAliased(cursor),
    };
  }

  if (cursor.accept('for', 'system_time')) skipPeriod(cursor);
  cursor.accept('for', 'path');
  if (atHints()) cursor.skipGroup();
  const alias = parseAlias(cursor);
  if (cursor.accept('tablesample')) {
    cursor.accept('system');
    cursor.skipGroup();
    if (cursor.accept('repeatable')) cursor.skipGroup();
  }
  if (cursor.at('with', '(')) cursor.next();
  if (cursor.peek(-1).key === 'with' || atHints()) cursor.skipGroup();
  cursor.accept('holdlock');
  return { kind: 'table', name, alias };
}

function parseInBrackets(cursor: Cursor): Source {
  if (cursor.accept('values')) {
    return {
      kind: 'derived',
      query: {
        kind: 'values',
        rows: cursor.list(() => parseArguments(cursor)),
      },
    };
  }
  if (cursor.at('select'))
    return { kind: 'derived', query: parseQuery(cursor) };
  const inner = parseJoins(cursor);
  return inner.kind === 'derived' && inner.alias === undefined
    ? { kind: 'derived', query: continueQuery(cursor, inner.query) }
    : inner;
}

function parseAliased(cursor: Cursor): Aliased {
  const alias = parseAlias(cursor);
  return {
    alias,
    columns:
      alias !== undefined && cursor.at('(') && cursor.peek().key !== 'select'
        ? cursor.identifiers()
        : undefined,
  };
}

function parseDeclaredColumns(
  cursor: Cursor,
): Extract<Source, { kind: 'function' }>['declared'] {
  if (!cursor.at('with', '(')) return undefined;
  cursor.next();
  return cursor.bracketed(() =>
    cursor.list(() => {
      const column = { name: cursor.identifier(), type: parseType(cursor) };
      while (!cursor.atAny(',', ')')) cursor.next();
      return column;
    }),
  );
}

function skipPeriod(cursor: Cursor): void {
  if (cursor.accept('all')) return;
  if (cursor.accept('contained', 'in')) {
    cursor.skipGroup();
    return;
  }
  if (!cursor.accept('as', 'of')) {
    cursor.expectAny('from', 'between');
    parseValue(cursor);
    cursor.expectAny('to', 'and');
  }
  parseValue(cursor);
}

function parsePivot(cursor: Cursor, source: Source): Source {
  const isPivot = cursor.next().key === 'pivot';
  cursor.expect('(');
  const aggregate = parseValue(cursor);
  cursor.expect('for');
  const key = cursor.parts();
  cursor.expect('in');
  const names = cursor.identifiers();
  cursor.expect(')');
  const alias = parseAlias(cursor);
  if (isPivot) return { kind: 'pivot', source, aggregate, key, names, alias };
  const value =
    aggregate.kind === 'column' ? (aggregate.parts.at(-1) ?? '') : '';
  return {
    kind: 'unpivot',
    source,
    value,
    key: key.at(-1) ?? '',
    names,
    alias,
  };
}
