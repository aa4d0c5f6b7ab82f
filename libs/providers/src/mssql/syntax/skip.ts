import type { Cursor } from './cursor';
import {
  OTHER_OBJECTS,
  SCHEMA_OBJECTS,
  STATEMENT_STARTS,
  words,
} from './keywords';

export function atStatement(cursor: Cursor): boolean {
  return (
    cursor.atEnd ||
    cursor.at(';') ||
    (STATEMENT_STARTS.has(cursor.token.key) &&
      !cursor.at('merge', 'join') &&
      !cursor.at('merge', 'range')) ||
    (cursor.atAny('enable', 'disable') && cursor.peek().key === 'trigger')
  );
}

/** Passes over the rest of a statement whose content does not matter. */
export function skipStatement(
  cursor: Cursor,
  stops: (cursor: Cursor) => boolean = atStatement,
): void {
  for (let cases = 0; cases > 0 || !stops(cursor);) {
    if (cursor.at('(')) cursor.skipGroup();
    else {
      const { key } = cursor.next();
      if (key === 'case') cases++;
      if (key === 'end') cases--;
    }
  }
}

/** Whether a CREATE, ALTER or DROP of some object comes next, rather than a clause. */
export function atDdl(cursor: Cursor): boolean {
  const { key } = cursor.peek();
  return (
    cursor.atAny('create', 'alter', 'drop') &&
    (SCHEMA_OBJECTS.has(key) || (OTHER_OBJECTS.has(key) && key !== 'column'))
  );
}

const ALSO_CLAUSES = words(
  'alter create delete drop insert select set update backup restore rollback',
);

/** The DDL of other objects has clauses such as `DROP MEMBER` and `AFTER INSERT`. */
export function skipOtherDdl(cursor: Cursor): void {
  skipStatement(cursor, () => {
    const isClause =
      ALSO_CLAUSES.has(cursor.token.key) &&
      cursor.peek().kind !== 'variable' &&
      !opensLine(cursor);
    return (
      atDdl(cursor) ||
      (atStatement(cursor) &&
        !isClause &&
        !cursor.atAny('create', 'alter', 'drop') &&
        !cursor.at('execute', 'as'))
    );
  });
}

export function opensLine({ token: { source, start } }: Cursor): boolean {
  return /(^|\n)[ \t]*$/.test(
    source.text.slice(Math.max(0, start - 200), start),
  );
}
