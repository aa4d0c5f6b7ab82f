import type { Position } from '@nx-schema/model';
import type { LinesOf } from './located';

const NEXT_OBJECT =
  /^\s*(create|alter)\s+(or\s+\w+\s+)?(\w+\s+)?(table|view|function|proc|procedure)\b/i;

const ENDS_IN_WORD = /[\p{L}\p{N}_]$/u;
const STARTS_IN_WORD = /^[\p{L}\p{N}_]/u;

/** Where the part is named between its object's start and the next object, or else that start. */
export function locate(
  start: Position,
  part: string | undefined,
  linesOf: LinesOf,
): Position {
  const name = part?.replace(/^\(|\)$/g, '').split(', ')[0];
  if (!name) return start;
  const lines = linesOf(start.file);
  for (let index = start.line - 1; index < lines.length; index++) {
    const code = (lines[index] ?? '').replace(/--.*/, '');
    const isFirst = index === start.line - 1;
    if (!isFirst && NEXT_OBJECT.test(code)) break;
    // On the first line, the object's own name comes before its parts.
    const from = isFirst ? (code + '(').indexOf('(', start.column - 1) : 0;
    const offset = indexOfWord(code.slice(from), name);
    if (offset !== -1)
      return { file: start.file, line: index + 1, column: from + offset + 1 };
  }
  return start;
}

/** In any letter case. A pattern for each name would take a millisecond to compile. */
function indexOfWord(code: string, name: string): number {
  // Of all letters, only this one grows in lower case.
  const fold = (text: string): string =>
    text.replaceAll('İ', 'i').toLowerCase();
  const [text, word] = [fold(code), fold(name)];
  let index = text.indexOf(word);
  while (
    index !== -1 &&
    (ENDS_IN_WORD.test(text.slice(Math.max(index - 2, 0), index)) ||
      STARTS_IN_WORD.test(text.slice(index + word.length)))
  )
    index = text.indexOf(word, index + 1);
  return index;
}
