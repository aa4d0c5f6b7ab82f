import type { Position } from '@nx-schema/model';
import type { Comment } from '../../annotations/read-annotations';

/** A file's text, or a piece of SQL that was found inside something else. */
export class SourceText {
  readonly file: string;
  readonly text: string;
  /** The lexer fills these in, for the annotations in them. */
  readonly comments: Comment[] = [];
  readonly #origin: Position | undefined;
  #lineStarts: number[] | undefined;

  /** @param place The file, or the one position that stands for the whole text. */
  constructor(text: string, place: string | Position) {
    this.text = text;
    this.file = typeof place === 'string' ? place : place.file;
    this.#origin = typeof place === 'string' ? undefined : place;
  }

  positionAt(offset: number): Position {
    if (this.#origin) return this.#origin;
    const starts = (this.#lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return {
      file: this.file,
      line: low + 1,
      column: offset - (starts[low] ?? 0) + 1,
    };
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let end = -1; (end = text.indexOf('\n', end + 1)) !== -1;)
    starts.push(end + 1);
  return starts;
}
