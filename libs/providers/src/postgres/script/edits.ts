import type { Token } from './lexer';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Replaces the tokens from `first` to `last`, both included. */
export function editOf(
  tokens: Token[],
  first: number,
  last: number,
  text = '',
): Edit {
  return {
    start: tokens[first]?.start ?? 0,
    end: tokens[last]?.end ?? 0,
    text,
  };
}

/** Applies edits that are in order and do not overlap. */
export function applyEdits(sql: string, edits: Edit[]): string {
  return edits.reduceRight(
    (result, { start, end, text }) =>
      result.slice(0, start) + text + result.slice(end),
    sql,
  );
}
