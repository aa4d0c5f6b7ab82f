import { CODES, warning, type TriggerEvent } from '@nx-schema/model';
import type {
  ParameterDefinition,
  RoutineDefinition,
  ViewDefinition,
} from '../catalog/definitions';
import type { Token } from '../script/lexer';
import { SyntaxFault, type Cursor } from './cursor';
import { hashOf, textOf } from './module-text';
import { parseValue } from './parse-expression';
import { parseQuery } from './parse-query';
import { parseStatement } from './parse-statement';
import { parseTableBody } from './parse-table';
import { parseNullability, parseType } from './parse-type';
import type { ScriptContext } from './script-context';
import type { Action, Mode, Statement } from './statement-ast';

type Head = Pick<ViewDefinition, 'schema' | 'name' | 'position'>;

export function parseView(
  cursor: Cursor,
  head: Head,
  first: Token,
  context: ScriptContext,
): ViewDefinition {
  const columnNames = cursor.at('(') ? cursor.identifiers() : undefined;
  skipOptions(cursor);
  cursor.expect('as');
  const start = cursor.index;
  const query = parseQuery(cursor);
  const text = textOf(cursor.tokens.slice(start, cursor.index));
  cursor.accept('with', 'check', 'option');
  return {
    kind: 'view',
    ...head,
    columnNames,
    query,
    text,
    indexes: [],
    triggers: [],
    annotations: context.annotationsOf(first, cursor),
  };
}

export function parseRoutine(
  cursor: Cursor,
  kind: 'procedure' | 'function',
  head: Head,
  first: Token,
  context: ScriptContext,
): RoutineDefinition {
  if (cursor.at(';') && cursor.peek().kind === 'number') cursor.index += 2;
  const bracketed = cursor.accept('(');
  const parameters =
    cursor.token.kind === 'variable'
      ? cursor.list(() => parseParameter(cursor))
      : [];
  if (bracketed) cursor.expect(')');
  let returns = kind === 'function' ? parseReturns(cursor) : undefined;
  skipOptions(cursor);
  cursor.accept('for', 'replication');
  if (kind === 'procedure') cursor.expect('as');
  else cursor.accept('as');
  const annotations = context.annotationsOf(first, cursor);

  const external = cursor.at('external', 'name');
  const isInline = returns?.kind === 'query' && !external;
  if (isInline) cursor.expect('return');
  const start = cursor.index;
  let statements: Statement[] | undefined;
  if (external) skipExternalName(cursor);
  else if (isInline) returns = { kind: 'query', query: parseQuery(cursor) };
  else statements = parseBody(cursor, context, kind === 'function');
  return {
    kind,
    ...head,
    parameters,
    returns,
    statements,
    external,
    annotations,
    bodyHash: hashOf(cursor.tokens.slice(start, cursor.index)),
  };
}

export function parseTrigger(
  cursor: Cursor,
  mode: Mode,
  first: Token,
  context: ScriptContext,
): Action {
  const { schema, name } = cursor.name();
  cursor.expect('on');
  const table =
    cursor.accept('database') || cursor.accept('all', 'server')
      ? undefined
      : cursor.name();
  skipOptions(cursor);
  const timing = cursor.accept('instead', 'of') ? 'instead of' : 'after';
  if (timing === 'after') cursor.expectAny('for', 'after');
  const written = cursor.list(() =>
    table ? cursor.expectAny('insert', 'update', 'delete') : cursor.next().key,
  );
  cursor.accept('with', 'append');
  cursor.accept('not', 'for', 'replication');
  cursor.expect('as');
  const comment = context.annotationsOf(first, cursor)?.description;

  const start = cursor.index;
  if (cursor.at('external', 'name')) skipExternalName(cursor);
  else parseBody(cursor, context, false);
  // A trigger on the database or the server belongs to no table.
  if (!table) return { kind: 'harmless' };
  const events = (
    ['insert', 'update', 'delete'] satisfies TriggerEvent[]
  ).filter((event) => written.includes(event));
  const bodyHash = hashOf(cursor.tokens.slice(start, cursor.index));
  return {
    kind: 'trigger',
    mode,
    table: { ...table, schema: table.schema ?? schema },
    trigger: { name, timing, events, level: 'statement', bodyHash, comment },
  };
}

/**
 * A body runs to the end of its batch, as on the server, or to the next thing
 * that no body can hold. Gives nothing, and a warning, if it cannot be read.
 */
export function parseBody(
  cursor: Cursor,
  context: ScriptContext,
  isOneBlock: boolean,
): Statement[] | undefined {
  const statements: Statement[] = [];
  const endsAfterBlock = (): boolean =>
    statements.length === 1 &&
    statements[0]?.kind === 'block' &&
    (isOneBlock ||
      (!context.hasBatches &&
        cursor.atAny(
          'create',
          'alter',
          'drop',
          'if',
          'exec',
          'execute',
          'grant',
        )));
  context.inRoutine = true;
  try {
    for (;;) {
      while (cursor.accept(';'));
      if (cursor.atEnd || atModule(cursor) || endsAfterBlock()) break;
      statements.push(parseStatement(cursor, context));
    }
    if (!context.hasBatches) warnOfSwallowedTable(statements, context);
    return statements;
  } catch (thrown) {
    if (
      !(thrown instanceof SyntaxFault) ||
      cursor.tokens.at(-1)?.kind === 'broken'
    )
      throw thrown;
    const message = `${thrown.message} The rest of this routine's body is not read. If it is valid T-SQL, declare its results in the config.`;
    context.diagnostics.push(
      warning(CODES.bodyUnreadable, message, thrown.position),
    );
    cursor.seek(atModule);
    return undefined;
  } finally {
    context.inRoutine = false;
  }
}

export function atModule(cursor: Cursor): boolean {
  if (
    !cursor.atAny('create', 'alter') ||
    ['grant', 'deny', 'revoke', ','].includes(cursor.peek(-1).key)
  )
    return false;
  return (
    /^(proc|procedure|function|view|trigger|or)$/.test(cursor.peek().key) ||
    cursor.at('create', 'schema')
  );
}

function warnOfSwallowedTable(
  statements: Statement[],
  { diagnostics }: ScriptContext,
): void {
  const table = statements.find(
    (statement) =>
      statement.kind === 'define' && !statement.definition.name.startsWith('#'),
  );
  const message =
    'This is read as part of the routine above it, and so is not schema. If the routine has ended, put GO before it.';
  if (table)
    diagnostics.push(warning(CODES.statementSkipped, message, table.position));
}

function parseParameter(cursor: Cursor): ParameterDefinition {
  const name =
    cursor.token.kind === 'variable'
      ? cursor.next().value
      : cursor.fail('a parameter');
  cursor.accept('as');
  const type = cursor.accept('cursor')
    ? { name: 'cursor', arguments: [] }
    : parseType(cursor);
  cursor.accept('varying');
  parseNullability(cursor);
  const fallback = cursor.accept('=') ? parseValue(cursor) : undefined;
  const output = cursor.acceptAny('out', 'output') !== undefined;
  cursor.accept('readonly');
  return { name, type, default: fallback, output };
}

function parseReturns(cursor: Cursor): RoutineDefinition['returns'] {
  cursor.expect('returns');
  if (cursor.token.kind === 'variable') cursor.next();
  if (!cursor.accept('table'))
    return { kind: 'scalar', type: parseType(cursor) };
  return cursor.at('(')
    ? { kind: 'table', body: parseTableBody(cursor) }
    : { kind: 'query' };
}

/** `WITH SCHEMABINDING, EXECUTE AS OWNER` and the like. */
function skipOptions(cursor: Cursor): void {
  if (!cursor.accept('with')) return;
  cursor.list(() => {
    if (cursor.atAny('returns', 'called'))
      while (!cursor.accept('input')) cursor.next();
    else {
      if (cursor.acceptAny('exec', 'execute')) cursor.expect('as');
      cursor.next();
      if (cursor.accept('=')) cursor.next();
    }
  });
}

function skipExternalName(cursor: Cursor): void {
  cursor.expect('external', 'name');
  cursor.parts();
}
