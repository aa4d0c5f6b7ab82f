import type { Cursor } from './cursor';
import { HARMLESS_STATEMENTS } from './keywords';
import { parseNamesOrAll } from './parse-alter-table';
import { parseDdl } from './parse-ddl';
import { parseDml, parseExecute } from './parse-dml';
import { parseExpression, parseValue } from './parse-expression';
import { parseCommonTables, parseQuery } from './parse-query';
import { parseTableBody } from './parse-table';
import { parseNullability, parseType } from './parse-type';
import type { ScriptContext } from './script-context';
import { atStatement, skipStatement } from './skip';
import type { Action, Statement, Variable } from './statement-ast';

const HARMLESS: Action = { kind: 'harmless' };

export function parseStatement(
  cursor: Cursor,
  context: ScriptContext,
): Statement {
  const { position } = cursor;
  const action = parseAction(cursor, context);
  if (cursor.accept(';') || !cursor.atAny('create', 'grant', 'deny', 'revoke'))
    context.schema = '';
  return { ...action, position };
}

function parseAction(cursor: Cursor, context: ScriptContext): Action {
  const skipped = (action: Action = HARMLESS): Action => {
    cursor.next();
    skipStatement(cursor);
    return action;
  };
  if (cursor.at(';')) return HARMLESS;
  if (cursor.atIdentifier && cursor.peek().key === ':') {
    cursor.index += 2;
    return HARMLESS;
  }

  switch (cursor.token.key) {
    case 'create':
    case 'alter':
    case 'drop':
      return parseDdl(cursor, context);
    case 'select':
    case '(':
      return { kind: 'query', query: parseQuery(cursor) };
    case 'with':
      return parseWith(cursor);
    case 'update':
      return cursor.peek().key === 'statistics' ? skipped() : parseDml(cursor);
    case 'insert':
    case 'delete':
    case 'merge':
      return parseDml(cursor);
    case 'exec':
    case 'execute':
      if (cursor.peek().key === 'as') return skipped();
      cursor.next();
      return parseExecute(cursor);
    case 'begin':
      return /^(tran|transaction|distributed|dialog|conversation)$/.test(
        cursor.peek().key,
      )
        ? skipped()
        : parseBlock(cursor, context);
    case 'end':
      return cursor.peek().key === 'conversation'
        ? skipped()
        : cursor.fail('a statement');
    case 'if':
    case 'while':
      return parseConditional(cursor, context);
    case 'declare':
      return parseDeclare(cursor);
    case 'set':
      return (
        parseSet(cursor, context) ??
        skipped(
          cursor.at('set', 'noexec', 'on')
            ? { kind: 'jump', what: 'SET NOEXEC ON' }
            : HARMLESS,
        )
      );
    case 'return':
      return skipped({ kind: 'return' });
    case 'goto':
    case 'rollback':
      return skipped({ kind: 'jump', what: cursor.token.key.toUpperCase() });
    case 'bulk':
      cursor.next();
      return skipped();
    case 'use':
      cursor.next();
      return { kind: 'use', database: cursor.identifier() };
    case 'grant':
    case 'deny':
    case 'revoke':
      return skipPermission(cursor);
    case 'enable':
    case 'disable':
      return parseTriggerSwitch(cursor);
    default:
      if (HARMLESS_STATEMENTS.has(cursor.token.key)) return skipped();
      // The first statement of a batch may leave out EXEC.
      return cursor.index === 0 &&
        cursor.atIdentifier &&
        /(^|\.)[sx]p_/i.test(peekName(cursor))
        ? parseExecute(cursor)
        : cursor.fail('a statement');
  }
}

function peekName(cursor: Cursor): string {
  return cursor.tokens
    .slice(0, 5)
    .map(({ value }) => value)
    .join('');
}

function parseWith(cursor: Cursor): Action {
  cursor.expect('with');
  const tables = parseCommonTables(cursor);
  const action: Action = cursor.atAny('insert', 'update', 'delete', 'merge')
    ? parseDml(cursor)
    : { kind: 'query', query: parseQuery(cursor) };
  return action.kind === 'query'
    ? { kind: 'query', query: { kind: 'with', tables, query: action.query } }
    : action;
}

function parseBlock(cursor: Cursor, context: ScriptContext): Action {
  const statementsUpToEnd = (): Statement[] => {
    const statements: Statement[] = [];
    while (!cursor.at('end') || cursor.peek().key === 'conversation') {
      if (cursor.atEnd) cursor.fail('END');
      statements.push(parseStatement(cursor, context));
    }
    cursor.next();
    return statements;
  };
  cursor.expect('begin');
  if (cursor.accept('atomic', 'with')) cursor.skipGroup();
  if (!cursor.accept('try'))
    return { kind: 'block', statements: statementsUpToEnd() };

  const statements = statementsUpToEnd();
  cursor.expect('try', 'begin', 'catch');
  // What happens after an error is neither the schema nor a routine's result.
  statementsUpToEnd();
  cursor.expect('catch');
  return { kind: 'attempt', statements };
}

function parseConditional(cursor: Cursor, context: ScriptContext): Action {
  const isLoop = cursor.next().key === 'while';
  const condition = parseExpression(cursor);
  const then = parseStatement(cursor, context);
  if (isLoop) return { kind: 'attempt', statements: [then] };
  return {
    kind: 'if',
    condition,
    then,
    otherwise: cursor.accept('else')
      ? parseStatement(cursor, context)
      : undefined,
  };
}

function parseDeclare(cursor: Cursor): Action {
  cursor.expect('declare');
  if (cursor.token.kind !== 'variable') return skipCursor(cursor);
  const variables = cursor.list((): Variable => {
    const name =
      cursor.token.kind === 'variable'
        ? cursor.next().value
        : cursor.fail('a variable');
    cursor.accept('as');
    if (cursor.accept('table')) return { name, table: parseTableBody(cursor) };
    if (cursor.accept('cursor')) return { name };
    const type = parseType(cursor);
    parseNullability(cursor);
    return {
      name,
      type,
      value: cursor.accept('=') ? parseValue(cursor) : undefined,
    };
  });
  return { kind: 'declare', variables };
}

/** A cursor's query gives the caller no rows. */
function skipCursor(cursor: Cursor): Action {
  while (!cursor.accept('for')) cursor.next();
  parseQuery(cursor);
  cursor.accept('for', 'read', 'only');
  if (cursor.accept('for', 'update') && cursor.accept('of'))
    cursor.list(() => cursor.parts());
  return HARMLESS;
}

/** Gives nothing for a SET that the caller can pass over. */
function parseSet(cursor: Cursor, context: ScriptContext): Action | undefined {
  const [subject, next] = [cursor.peek(), cursor.peek(2)];
  if (
    !context.inRoutine &&
    /^ansi_null_dflt_o(n|ff)$/.test(subject.key) &&
    next.key === 'on'
  ) {
    context.notNullByDefault = subject.key.endsWith('off');
  }
  if (subject.kind !== 'variable' || !/^\+?=$/.test(next.key)) return undefined;
  cursor.index += 3;
  if (cursor.at('cursor')) return skipCursor(cursor);
  const value = parseValue(cursor);
  const name = subject.value;
  return {
    kind: 'assign',
    name,
    value:
      next.key === '='
        ? value
        : {
            kind: 'binary',
            operator: '+',
            left: { kind: 'variable', name },
            right: value,
          },
  };
}

/** The permissions are words such as SELECT and CREATE TABLE, which start no statement here. */
function skipPermission(cursor: Cursor): Action {
  skipStatement(cursor, () => cursor.atAny('to', 'from'));
  skipStatement(
    cursor,
    () => atStatement(cursor) && !cursor.at('grant', 'option'),
  );
  return HARMLESS;
}

function parseTriggerSwitch(cursor: Cursor): Action {
  const on = cursor.next().key === 'enable';
  cursor.expect('trigger');
  const names = parseNamesOrAll(cursor);
  cursor.expect('on');
  if (cursor.accept('database') || cursor.accept('all', 'server'))
    return HARMLESS;
  return {
    kind: 'alter table',
    table: cursor.name(),
    changes: [{ kind: 'switch', what: 'triggers', names, on }],
  };
}
