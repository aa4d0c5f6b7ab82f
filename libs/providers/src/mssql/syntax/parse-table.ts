import type { ColumnSite } from '../../annotations/read-annotations';
import type { ColumnDefinition, TableBody } from '../catalog/definitions';
import type { Cursor, Name } from './cursor';
import { atConstraint, parseConstraint } from './parse-constraint';
import { parseValue } from './parse-expression';
import { parseInlineIndex } from './parse-index';
import { parseType } from './parse-type';
import type { TableOptions } from './statement-ast';

export function emptyBody(): TableBody {
  return { columns: [], constraints: [], indexes: [] };
}

/** The bracketed columns, constraints and indexes. It adds each column's place to `sites`. */
export function parseTableBody(
  cursor: Cursor,
  sites: ColumnSite[] = [],
): TableBody {
  const body = emptyBody();
  cursor.expect('(');
  // The server takes a comma after the last, and needs none before a constraint.
  do {
    const { start, value } = cursor.token;
    const count = body.columns.length;
    parseElement(cursor, body);
    if (body.columns.length > count) sites.push({ name: value, start });
  } while ((cursor.accept(',') && !cursor.at(')')) || atConstraint(cursor));
  if (!cursor.accept(')')) cursor.fail('"," or ")"');
  return body;
}

export function parseElement(cursor: Cursor, body: TableBody): void {
  if (atConstraint(cursor)) addConstraint(cursor, body);
  else if (cursor.accept('index')) body.indexes.push(parseInlineIndex(cursor));
  else if (cursor.accept('period', 'for', 'system_time'))
    body.period = cursor.identifiers();
  else body.columns.push(parseColumn(cursor, body));
}

/** Adds to `body` the constraints and the index that are written on the column. */
export function parseColumn(cursor: Cursor, body: TableBody): ColumnDefinition {
  const column: ColumnDefinition = { name: cursor.identifier('a column') };
  if (cursor.accept('as'))
    column.computed = {
      value: parseValue(cursor),
      persisted: cursor.accept('persisted'),
    };
  else {
    const isBareStamp =
      column.name.toLowerCase() === 'timestamp' &&
      cursor.atAny(',', ')', 'not', 'null');
    column.type = isBareStamp
      ? { name: 'timestamp', arguments: [] }
      : parseType(cursor);
  }
  for (;;) {
    if (atConstraint(cursor)) addConstraint(cursor, body, column.name);
    else if (cursor.accept('index'))
      body.indexes.push(parseInlineIndex(cursor, column.name));
    else if (!parseTrait(cursor, column)) return column;
  }
}

function addConstraint(cursor: Cursor, body: TableBody, column?: string): void {
  const constraint = parseConstraint(cursor, column);
  if (constraint) body.constraints.push(constraint);
}

/** Tells whether there was one. */
function parseTrait(cursor: Cursor, column: ColumnDefinition): boolean {
  if (cursor.accept('null')) column.nullable = true;
  else if (cursor.accept('not', 'null')) column.nullable = false;
  else if (cursor.accept('identity')) {
    const [start = '1', increment = '1'] = cursor.at('(')
      ? cursor.bracketed(() => cursor.list(() => cursor.integer()))
      : [];
    column.identity = { generation: 'always', start, increment };
  } else if (cursor.accept('collate')) column.collation = cursor.identifier();
  else if (cursor.accept('sparse')) column.sparse = true;
  else if (cursor.accept('hidden')) column.hidden = true;
  else if (cursor.accept('masked')) column.mask = parseMask(cursor);
  else if (cursor.accept('generated', 'always', 'as')) {
    const source = cursor.expectAny('row', 'transaction_id', 'sequence_number');
    const edge = cursor.expectAny('start', 'end');
    column.maintained = source === 'row' ? `row ${edge}` : 'ledger';
    column.nullable ??= source !== 'row' && edge === 'end';
  } else if (cursor.accept('column_set', 'for', 'all_sparse_columns'))
    column.maintained = 'column set';
  else if (cursor.accept('encrypted', 'with')) cursor.skipGroup();
  else
    return (
      cursor.accept('not', 'for', 'replication') ||
      cursor.acceptAny('rowguidcol', 'filestream') !== undefined
    );
  return true;
}

/** What follows `MASKED`. */
export function parseMask(cursor: Cursor): string {
  cursor.expect('with');
  return cursor.bracketed(() => {
    cursor.expect('function', '=');
    return cursor.string();
  });
}

/** The bracketed options after `WITH` or `SET`. */
export function parseTableOptions(cursor: Cursor): TableOptions {
  const options = parseOptions(cursor);
  const result: TableOptions = {};
  const versioning = options.get('system_versioning');
  if (versioning)
    result.versioning = versioning.on
      ? { history: versioning.inner?.get('history_table')?.name }
      : undefined;
  if (options.get('memory_optimized')?.on) result.memoryOptimized = true;
  const ledger = options.get('ledger');
  if (ledger?.on)
    result.ledger = ledger.inner?.get('append_only')?.on
      ? 'append-only'
      : 'updatable';
  return result;
}

interface Option {
  on: boolean;
  name?: Name;
  inner?: Map<string, Option>;
}

function parseOptions(cursor: Cursor): Map<string, Option> {
  const entries = cursor.bracketed(() =>
    cursor.list((): [string, Option] => {
      const { key } = cursor.next();
      cursor.accept('=');
      const on = cursor.accept('on');
      const name = key === 'history_table' ? cursor.name() : undefined;
      const inner = on && cursor.at('(') ? parseOptions(cursor) : undefined;
      while (!cursor.atAny(',', ')')) {
        if (cursor.at('(')) cursor.skipGroup();
        else cursor.next();
      }
      return [key, { on, name, inner }];
    }),
  );
  return new Map(entries);
}
