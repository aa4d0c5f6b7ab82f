import type { IndexKey } from '@nx-schema/model';
import type { IndexDefinition } from '../catalog/definitions';
import type { Cursor } from './cursor';
import { parseExpression } from './parse-expression';
import type { Ddl } from './statement-ast';

/** What follows `CREATE`. */
export function parseCreateIndex(cursor: Cursor): Ddl {
  const traits = parseIndexKind(cursor);
  cursor.expect('index');
  const name = cursor.identifier();
  cursor.expect('on');
  const table = cursor.name();
  const start = cursor.index;
  const index = parseIndexBody(cursor, name, traits);
  const replaces = cursor.tokens
    .slice(start, cursor.index)
    .some(
      ({ key }, at, tokens) =>
        key === 'drop_existing' && tokens[at + 2]?.key !== 'off',
    );
  return { kind: 'index', table, index, replaces };
}

/** What follows `INDEX` among a table's columns, or on one of them. */
export function parseInlineIndex(
  cursor: Cursor,
  column?: string,
): IndexDefinition {
  const name = cursor.identifier();
  const index = parseIndexBody(cursor, name, parseIndexKind(cursor));
  return column !== undefined &&
    index.keys.length === 0 &&
    index.method !== 'columnstore'
    ? { ...index, keys: [{ column }] }
    : index;
}

type IndexKind = Pick<IndexDefinition, 'unique' | 'clustered' | 'method'>;

function parseIndexKind(cursor: Cursor): IndexKind {
  const unique = cursor.accept('unique');
  const clustered =
    cursor.acceptAny('clustered', 'nonclustered') === 'clustered' || undefined;
  cursor.acceptAny('primary', 'selective');
  return {
    unique,
    clustered,
    method:
      cursor.acceptAny(
        'columnstore',
        'hash',
        'xml',
        'spatial',
        'json',
        'vector',
      ) ?? 'btree',
  };
}

function parseIndexBody(
  cursor: Cursor,
  name: string,
  kind: IndexKind,
): IndexDefinition {
  const index: IndexDefinition = {
    name,
    ...kind,
    keys: cursor.at('(') ? parseKeys(cursor) : [],
  };
  if (cursor.accept('include')) index.include = cursor.identifiers();
  if (cursor.accept('order')) cursor.skipGroup();
  if (cursor.accept('using', 'xml', 'index') || cursor.accept('using'))
    cursor.identifier();
  if (cursor.accept('for')) {
    cursor.acceptAny('value', 'path', 'property');
    cursor.skipGroup();
  }
  if (cursor.accept('where')) index.filter = parseExpression(cursor);
  skipStorage(cursor);
  return index;
}

export function parseKeys(cursor: Cursor): IndexKey[] {
  return cursor.bracketed(() =>
    cursor.list(() => ({
      column: cursor.identifier('a column'),
      descending: cursor.acceptAny('asc', 'desc') === 'desc' || undefined,
    })),
  );
}

const OLD_OPTIONS = [
  'fillfactor',
  'pad_index',
  'ignore_dup_key',
  'drop_existing',
  'statistics_norecompute',
  'sort_in_tempdb',
];

/** Index options and filegroups, which the model does not hold. */
export function skipStorage(cursor: Cursor): void {
  if (cursor.at('with', '(')) {
    cursor.next();
    cursor.skipGroup();
  } else if (cursor.at('with') && OLD_OPTIONS.includes(cursor.peek().key)) {
    do {
      cursor.index += 2;
      if (cursor.accept('=')) cursor.next();
    } while (cursor.at(',') && OLD_OPTIONS.includes(cursor.peek().key));
  }
  skipFilegroups(cursor);
}

export function skipFilegroups(cursor: Cursor): void {
  while (cursor.acceptAny('on', 'textimage_on', 'filestream_on')) {
    cursor.next();
    cursor.skipGroup();
  }
}
