import type { Cursor, Name } from './cursor';
import { parseValue } from './parse-expression';
import { parseQuery, parseSelectItems } from './parse-query';
import { parseTableBody } from './parse-table';
import type { Expression, Source } from './query-ast';
import { atStatement, skipStatement } from './skip';
import type { Control, Execute } from './statement-ast';

/** INSERT, UPDATE, DELETE or MERGE. Only an OUTPUT with no INTO matters: it gives rows. */
export function parseDml(cursor: Cursor): Control {
  const verb = cursor.next().key;
  if (cursor.accept('top')) {
    cursor.skipGroup();
    cursor.accept('percent');
  }
  cursor.acceptAny('into', 'from');
  const target: Name = cursor.atIdentifier
    ? cursor.name()
    : { name: cursor.next().value };
  let result: Control = { kind: 'harmless' };
  const skipUntil = (stops: () => boolean): void => {
    for (;;) {
      skipStatement(cursor, () => stops() || atOutput(cursor));
      if (stops() || !cursor.accept('output')) return;
      const items = parseSelectItems(cursor);
      const from = ['inserted', 'deleted'].map((alias): Source => ({
        kind: 'table',
        name: target,
        alias,
      }));
      // In a MERGE, either row can be missing.
      if (!cursor.at('into'))
        result = {
          kind: 'query',
          query: { kind: 'select', items, from, addsTotals: verb === 'merge' },
        };
    }
  };

  if (verb === 'merge') skipUntil(() => cursor.atEnd || cursor.at(';'));
  else if (verb === 'insert') {
    skipUntil(
      () =>
        atStatement(cursor) || cursor.at('values') || cursor.at('(', 'select'),
    );
    if (cursor.acceptAny('exec', 'execute')) parseExecute(cursor);
    else if (cursor.atAny('select', '(')) parseQuery(cursor);
    else skipStatement(cursor);
  } else {
    if (verb === 'update') {
      skipUntil(() => atStatement(cursor));
      cursor.expect('set');
    }
    skipUntil(() => atStatement(cursor));
  }
  return result;
}

/** OUTPUT is not reserved, so it may be a column. */
function atOutput(cursor: Cursor): boolean {
  const { kind, key } = cursor.peek();
  return (
    cursor.at('output') &&
    kind !== 'symbol' &&
    kind !== 'end' &&
    !['.', ',', '='].includes(cursor.peek(-1).key) &&
    !/^(is|in|like|between|not|and|or)$/.test(key)
  );
}

/** What follows `EXEC`. */
export function parseExecute(cursor: Cursor): Execute {
  const execute: Execute = { kind: 'execute', arguments: [] };
  if (cursor.at('(')) {
    execute.arguments = cursor.bracketed(() =>
      cursor.list(() => parseArgument(cursor)),
    );
    if (cursor.atAny('as', 'at')) skipStatement(cursor);
  } else {
    if (cursor.token.kind === 'variable' && cursor.peek().key === '=')
      cursor.index += 2;
    execute.procedure =
      cursor.token.kind === 'variable'
        ? { name: cursor.next().value }
        : cursor.name();
    const hasArguments =
      !atStatement(cursor) && !cursor.at('with') && cursor.peek().key !== ':';
    if (hasArguments)
      execute.arguments = cursor.list(() => parseArgument(cursor));
  }
  if (
    cursor.accept('with', 'recompile') ||
    cursor.accept('with', 'result', 'sets', 'undefined')
  )
    return execute;
  if (cursor.accept('with', 'result', 'sets')) {
    execute.resultSets = cursor.accept('none')
      ? []
      : cursor.bracketed(() => cursor.list(() => parseTableBody(cursor)));
  }
  return execute;
}

function parseArgument(cursor: Cursor): Execute['arguments'][number] {
  const name =
    cursor.token.kind === 'variable' && cursor.peek().key === '='
      ? cursor.next().value
      : undefined;
  if (name) cursor.next();
  const written = parseValue(cursor);
  cursor.acceptAny('output', 'out');
  // A bare word is a string here: `sp_addtype ssn, 'char(11)'`.
  const value: Expression =
    written.kind === 'column'
      ? { kind: 'string', text: written.parts.join('.'), unicode: true }
      : written;
  return { name, value };
}
