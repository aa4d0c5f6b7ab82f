import { endOfBlockComment, endOfLine } from '../../sql-files/scanning';

export interface Token {
  /** `name` is a quoted identifier, and `command` a psql meta-command. */
  kind: 'word' | 'name' | 'string' | 'symbol' | 'command';
  /** A word in lower case, a name without its quotes, anything else as written. */
  value: string;
  start: number;
  end: number;
}

type OnComment = (start: number, end: number) => void;

const SPACE = /\s+|--[^\n]*/y;
const WORD = /[\w\u0080-\uffff][\w$\u0080-\uffff]*/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

/** The first token from an offset on. It finds boundaries; the server judges. */
export function tokenAt(
  text: string,
  offset: number,
  onComment?: OnComment,
): Token | undefined {
  const start = skipTrivia(text, offset, onComment);
  const first = text[start];
  if (first === undefined) return undefined;
  const upTo = (kind: Token['kind'], end: number): Token => ({
    kind,
    value: text.slice(start, end),
    start,
    end,
  });

  if (first === "'") return upTo('string', endOfQuoted(text, start, false));
  if (first === '"') {
    const end = endOfQuoted(text, start, false);
    return {
      kind: 'name',
      value: text.slice(start + 1, end - 1).replaceAll('""', '"'),
      start,
      end,
    };
  }
  if (first === '\\') return upTo('command', endOfLine(text, start));
  // Left as a token, a comment that never closes gets reported by the server.
  if (text.startsWith('/*', start)) return upTo('symbol', text.length);
  if (text.startsWith('::', start)) return upTo('symbol', start + 2);

  const tag = matchAt(DOLLAR_TAG, text, start);
  if (tag) {
    const close = text.indexOf(tag, start + tag.length);
    return upTo('string', close === -1 ? text.length : close + tag.length);
  }
  const word = matchAt(WORD, text, start);
  if (!word) return upTo('symbol', start + 1);
  if (/^e$/i.test(word) && text[start + 1] === "'")
    return upTo('string', endOfQuoted(text, start + 1, true));
  // The server folds ASCII letters only.
  const value = word.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  return { kind: 'word', value, start, end: start + word.length };
}

export function tokenize(text: string, limit = Infinity): Token[] {
  const tokens: Token[] = [];
  for (
    let token = tokenAt(text, 0);
    token && tokens.length < limit;
    token = tokenAt(text, token.end)
  ) {
    tokens.push(token);
  }
  return tokens;
}

/** Whether it is one of these keywords or symbols, and not a quoted look-alike. */
export function is(token: Token | undefined, ...values: string[]): boolean {
  return (
    token !== undefined && token.kind !== 'name' && values.includes(token.value)
  );
}

export function isIdentifier(token: Token | undefined): boolean {
  return token?.kind === 'word' || token?.kind === 'name';
}

/** The index of the bracket that closes the one at `open`, else of the last token. */
export function closingIndex(tokens: Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (is(tokens[index], '(', '[')) depth++;
    if (is(tokens[index], ')', ']') && --depth === 0) return index;
  }
  return tokens.length - 1;
}

function skipTrivia(
  text: string,
  offset: number,
  onComment?: OnComment,
): number {
  for (;;) {
    const end = text.startsWith('/*', offset)
      ? endOfBlockComment(text, offset)
      : offset + (matchAt(SPACE, text, offset)?.length ?? 0);
    if (end <= offset) return offset;
    if (text[offset] === '/' || text[offset] === '-') onComment?.(offset, end);
    offset = end;
  }
}

function endOfQuoted(
  text: string,
  open: number,
  backslashEscapes: boolean,
): number {
  const quote = text[open];
  for (let index = open + 1; index < text.length; index++) {
    if (backslashEscapes && text[index] === '\\') index++;
    else if (text[index] === quote && text[++index] !== quote) return index;
  }
  return text.length;
}

function matchAt(
  pattern: RegExp,
  text: string,
  offset: number,
): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}
