import { positionAt, startOf, type Position } from '@nx-schema/model';
import { endOfLine } from '../../sql-files/scanning';
import { annotationsIn } from './annotations';
import { is, tokenAt, type Token } from './lexer';
import { statementOf, type Statement } from './statement';

export interface MetaCommand {
  command: string;
  argument: string;
  position: Position;
}

const SENDS_STATEMENT = /^\\(g|gx|gexec)\b/;
const ROWS_FOLLOW = /\bfrom\s+stdin\b/i;

/** Divides a script where psql would, into statements and meta-commands. */
export function* splitScript(
  text: string,
  file: string,
): Generator<Statement | MetaCommand> {
  const locate = locator(text, file);
  let offset = 0;
  let annotatedUpTo = 0;
  for (
    let first = tokenAt(text, offset);
    first;
    first = tokenAt(text, offset)
  ) {
    offset = first.end;
    if (is(first, ';')) continue;
    const position = locate(first.start);

    let statement: Statement;
    if (first.kind === 'command') {
      const [, command = '', argument = ''] =
        /^\\(\w+|.?)\s*(.*)/s.exec(first.value) ?? [];
      if (command.toLowerCase() !== 'copy') {
        yield { command, argument: argument.trim(), position };
        continue;
      }
      statement = statementOf(`COPY ${argument}`, position);
    } else {
      const { end, terminator } = endOfStatement(text, first);
      statement = statementOf(text.slice(first.start, end), position);
      if (terminator?.value.startsWith('\\gexec')) statement.runsResults = true;
      if (
        /^(table|view|function|procedure)$/.test(
          statement.creates?.kind ?? '',
        ) &&
        is(first, 'create')
      ) {
        statement.annotations = annotationsIn(
          text,
          annotatedUpTo,
          first.start,
          end,
          statement.creates?.kind === 'table',
        );
      }
      // A file's header still counts after the SET, DROP or CREATE SCHEMA that opens it.
      if (
        !/^(set|drop|begin|create (schema|extension))\b/.test(statement.opening)
      )
        annotatedUpTo = end;
      const consumed =
        terminator &&
        (is(terminator, ';') || SENDS_STATEMENT.test(terminator.value));
      offset = consumed ? terminator.end : end;
    }

    if (
      statement.opening.startsWith('copy ') &&
      ROWS_FOLLOW.test(statement.sql)
    ) {
      ({ rows: statement.rows, end: offset } = rowsAfter(text, offset));
      annotatedUpTo = offset;
    }
    yield statement;
  }
}

/**
 * A semicolon ends a statement, except among a rule's actions and inside
 * `BEGIN ATOMIC`. So one missing bracket does not swallow the rest of the file.
 */
function endOfStatement(
  text: string,
  first: Token,
): { end: number; terminator?: Token } {
  let previous = first;
  let isRule = false;
  let brackets = 0;
  let blocks = 0;
  for (
    let token = tokenAt(text, first.end), index = 1;
    token;
    token = tokenAt(text, token.end), index++
  ) {
    const enclosed = blocks > 0 || (isRule && brackets > 0);
    if (token.kind === 'command' || (is(token, ';') && !enclosed))
      return { end: previous.end, terminator: token };

    if (index <= 3 && is(token, 'rule') && is(previous, 'create', 'replace'))
      isRule = true;
    else if (is(token, '(')) brackets++;
    else if (is(token, ')')) brackets--;
    else if (is(token, 'atomic') && is(previous, 'begin')) blocks++;
    else if (blocks > 0 && !is(previous, '.', 'as')) {
      if (is(token, 'case')) blocks++;
      if (is(token, 'end')) blocks--;
    }
    previous = token;
  }
  return { end: previous.end };
}

function rowsAfter(
  text: string,
  offset: number,
): { rows: string; end: number } {
  const start = Math.min(endOfLine(text, offset) + 1, text.length);
  const endMark = /^\\\.$/gm;
  endMark.lastIndex = start;
  const mark = endMark.exec(text);
  return {
    rows: text.slice(start, mark?.index),
    end: mark ? endMark.lastIndex : text.length,
  };
}

/** Positions for rising offsets, each counted on from the one before. */
function locator(text: string, file: string): (offset: number) => Position {
  let last = { offset: 0, position: startOf(file) };
  return (offset) => {
    const position = positionAt(
      last.position,
      text.slice(last.offset, offset),
      offset - last.offset,
    );
    last = { offset, position };
    return position;
  };
}
