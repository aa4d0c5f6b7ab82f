import type { Cursor } from './cursor';
import type { TypeName } from './query-ast';

export function parseType(cursor: Cursor): TypeName {
  const name = standardName(cursor);
  const type = name
    ? { name }
    : cursor.atIdentifier
      ? cursor.name()
      : cursor.fail('a type');
  if (!cursor.at('(')) return { ...type, arguments: [] };
  // The brackets of `xml` name a schema collection, and those of `vector` may end in a word.
  if (type.name.toLowerCase() === 'xml') {
    cursor.skipGroup();
    return { ...type, arguments: [] };
  }
  const size = (): TypeName['arguments'] =>
    cursor.accept('max')
      ? ['max']
      : cursor.acceptAny('float16', 'float32')
        ? []
        : [Number(cursor.integer())];
  return {
    ...type,
    arguments: cursor.bracketed(() => cursor.list(size)).flat(),
  };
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
