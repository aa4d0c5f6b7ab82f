import type { Cursor } from './cursor';
import { words } from './keywords';
import { parseExpression, parseValue } from './parse-expression';
import { continueQuery, parseQuery, parseSortKeys } from './parse-query';
import { parseType } from './parse-type';
import type { Expression } from './query-ast';

/** Functions written with no brackets, and what the server stores in their place. */
const NILADIC = new Map([
  ['current_timestamp', 'getdate'],
  ['current_date', 'current_date'],
  ['current_user', 'user_name'],
  ['session_user', 'user_name'],
  ['user', 'user_name'],
  ['system_user', 'suser_sname'],
]);

const RESERVED_FUNCTIONS = words('coalesce exists left nullif right update');

/** A literal, a name, a call or a bracketed expression, with any members after it. */
export function parsePrimary(cursor: Cursor): Expression {
  let target = parseAtom(cursor);
  while (cursor.at('::') || (cursor.at('.') && cursor.peek().key !== '*')) {
    const isStatic = cursor.next().key === '::';
    const name = cursor.next().value;
    target = {
      kind: 'member',
      target,
      name,
      isStatic,
      arguments: cursor.at('(') ? parseArguments(cursor) : undefined,
    };
  }
  return target;
}

function parseAtom(cursor: Cursor): Expression {
  const { kind, key, value, unicode = false } = cursor.token;
  const taken = (expression: Expression): Expression => {
    cursor.next();
    return expression;
  };
  if (kind === 'number') return taken({ kind, text: value });
  if (kind === 'string') return taken({ kind, text: value, unicode });
  if (kind === 'variable') return taken({ kind, name: value });
  if (key === 'null' || key === 'default') return taken({ kind: key });
  if (key === 'identitycol' || key === 'rowguidcol')
    return taken({ kind: 'column', parts: [value] });
  const niladic = NILADIC.get(key);
  if (niladic) return taken({ kind: 'call', parts: [niladic], arguments: [] });
  if (key === '(') return cursor.bracketed(() => parseInBrackets(cursor));
  if (key === '{') return parseOdbcEscape(cursor);
  if (cursor.accept('case')) return parseCase(cursor);
  if (cursor.accept('next', 'value', 'for')) {
    const sequence = cursor.name();
    skipWindow(cursor);
    return { kind: 'next value', sequence };
  }

  const isCall = cursor.peek().key === '(';
  if (isCall && /^((try_)?(cast|convert|parse)|identity)$/.test(key))
    return parseConversion(cursor);
  if (isCall && /^(match|contains|freetext)$/.test(key)) {
    // Conditions with a grammar of their own, and no bearing on any type.
    cursor.next();
    cursor.skipGroup();
    return { kind: 'call', parts: [key], arguments: [] };
  }
  const parts =
    isCall && RESERVED_FUNCTIONS.has(key)
      ? [cursor.next().value]
      : cursor.atIdentifier
        ? cursor.parts()
        : cursor.fail('a value');
  if (!cursor.at('(')) return { kind: 'column', parts };
  const call: Expression = {
    kind: 'call',
    parts,
    arguments: parseArguments(cursor),
  };
  skipWindow(cursor);
  return call;
}

function parseInBrackets(cursor: Cursor): Expression {
  if (cursor.at('select'))
    return { kind: 'subquery', query: parseQuery(cursor) };
  const inner = parseExpression(cursor);
  return inner.kind === 'subquery'
    ? { kind: 'subquery', query: continueQuery(cursor, inner.query) }
    : inner;
}

export function parseArguments(cursor: Cursor): Expression[] {
  return cursor.bracketed(() => {
    if (cursor.at('select'))
      return [{ kind: 'subquery', query: parseQuery(cursor) }];
    const found: Expression[] = [];
    cursor.acceptAny('distinct', 'all');
    if (
      cursor.atAny('leading', 'trailing', 'both') &&
      cursor.peek().kind === 'string'
    )
      cursor.next();
    // TRIM parts its arguments with FROM, and JSON_OBJECT with colons.
    while (
      !cursor.at(')') &&
      (found.length === 0 || cursor.acceptAny(',', 'from', ':'))
    ) {
      found.push(
        cursor.accept('*')
          ? { kind: 'column', parts: ['*'] }
          : parseExpression(cursor),
      );
      if (cursor.accept('order', 'by')) parseSortKeys(cursor);
      if (cursor.acceptAny('null', 'absent')) cursor.expect('on', 'null');
    }
    return found;
  });
}

/** A window changes no type. */
function skipWindow(cursor: Cursor): void {
  if (cursor.accept('within', 'group')) cursor.skipGroup();
  if (cursor.peek().key === 'nulls') cursor.index += 2;
  if (!cursor.accept('over')) return;
  if (cursor.at('(')) cursor.skipGroup();
  else cursor.identifier();
}

function parseConversion(cursor: Cursor): Expression {
  const { key } = cursor.next();
  const attempt = key.startsWith('try_');
  return cursor.bracketed(() => {
    if (key.endsWith('convert') || key === 'identity') {
      const type = parseType(cursor);
      const [operand = { kind: 'null' }, style] = cursor.accept(',')
        ? cursor.list(() => parseValue(cursor))
        : [];
      return {
        kind: 'convert',
        attempt,
        type,
        operand,
        style,
        identity: key === 'identity' || undefined,
      };
    }
    const operand = parseValue(cursor);
    cursor.expect('as');
    const type = parseType(cursor);
    return {
      kind: 'convert',
      attempt,
      type,
      operand,
      style: cursor.accept('using') ? parseValue(cursor) : undefined,
    };
  });
}

function parseCase(cursor: Cursor): Expression {
  const subject = cursor.at('when') ? undefined : parseValue(cursor);
  const branches: [Expression, Expression][] = [];
  do {
    cursor.expect('when');
    const when = parseExpression(cursor);
    cursor.expect('then');
    branches.push([when, parseValue(cursor)]);
  } while (cursor.at('when'));
  const otherwise = cursor.accept('else') ? parseValue(cursor) : undefined;
  cursor.expect('end');
  return { kind: 'case', subject, branches, otherwise };
}

/** `{fn NOW()}` and `{d '2024-01-01'}`, which the old view designer wrote. */
function parseOdbcEscape(cursor: Cursor): Expression {
  cursor.expect('{');
  const isFunction = cursor.expectAny('fn', 'd', 't', 'ts') === 'fn';
  const operand = parseValue(cursor);
  cursor.expect('}');
  return isFunction
    ? operand
    : {
        kind: 'convert',
        attempt: false,
        type: { name: 'datetime', arguments: [] },
        operand,
      };
}
