import {
  commentAt,
  readAnnotations,
  type Annotations,
  type ColumnSite,
  type Comment,
} from '../../annotations/read-annotations';
import { is, tokenAt, type Token } from './lexer';

const TAGGED = /(?:--|\*|^)\s*@\w/m;

/**
 * The annotations of the definition between two offsets of a script.
 *
 * @param from Where the definition before it ends.
 */
export function annotationsIn(
  script: string,
  from: number,
  start: number,
  end: number,
  hasColumns: boolean,
): Annotations | undefined {
  if (!TAGGED.test(script.slice(from, end))) return undefined;
  const comments: Comment[] = [];
  const columns: ColumnSite[] = [];
  const onComment = (first: number, last: number): void =>
    void comments.push(commentAt(script, first, last, comments.at(-1)));

  let depth = 0;
  let previous: Token | undefined;
  for (
    let token;
    (token = tokenAt(script, previous?.end ?? from, onComment)) &&
    token.end < end;
    previous = token
  ) {
    if (token.start < start) continue;
    const opensElement = hasColumns && depth === 1 && is(previous, '(', ',');
    if (
      opensElement &&
      !is(token, 'constraint', 'primary', 'unique', 'foreign', 'check', 'like')
    )
      columns.push({ name: token.value, start: token.start });
    depth += is(token, '(', '[') ? 1 : is(token, ')', ']') ? -1 : 0;
  }
  return readAnnotations(comments, { from, start, end, columns });
}
