import type { Cursor, Name } from './cursor';
import type { TypeName } from './query-ast';

export function parseType(cursor: Cursor): TypeName {
  const name = standardName(cursor);
  const {
    database,
    schema,
    name: own,
  }: Name = name
    ? { name }
    : cursor.atIdentifier
      ? cursor.name()
      : cursor.fail('a type');
  const type: TypeName = { database, schema, name: own, arguments: [] };
  if (!cursor.at('(')) return type;
  // The brackets of `xml` name a schema collection, and those of `vector` may end in a word.
  if (type.name.toLowerCase() === 'xml') {
    cursor.skipGroup();
    return type;
  }
  cursor.expect('(');
  do {
    if (cursor.accept('max')) type.arguments.push('max');
    else if (!cursor.acceptAny('float16', 'float32'))
      type.arguments.push(Number(cursor.integer()));
  } while (cursor.accept(','));
  cursor.expect(')');
  return type;
}

/** The NULL or NOT NULL after a type. With neither, it is nullable. */
export function parseNullability(cursor: Cursor): boolean {
  return cursor.accept('null') || !cursor.accept('not', 'null');
}

/** The standard's names of several words. */
function standardName(cursor: Cursor): string | undefined {
  if (cursor.accept('double', 'precision')) return 'float';
  const national = cursor.accept('national');
  if (!national && cursor.peek().key !== 'varying') return undefined;
  const base = cursor.expectAny('char', 'character', 'nchar', 'binary', 'text');
  const prefix = national || base === 'nchar' ? 'n' : '';
  if (base === 'text') return `${prefix}text`;
  return `${prefix}${cursor.accept('varying') ? 'var' : ''}${base === 'binary' ? base : 'char'}`;
}
