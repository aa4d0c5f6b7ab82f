import type { Position } from '@nx-schema/model';
import { commentAt } from '../../annotations/read-annotations';
import { endOfBlockComment, endOfLine } from '../../sql-files/scanning';
import type { SourceText } from './source-text';

export interface Token {
  /** `name` is in brackets or double quotes; `broken` is a quote or a comment that never closes. */
  kind:
    | 'word'
    | 'name'
    | 'variable'
    | 'string'
    | 'number'
    | 'symbol'
    | 'go'
    | 'command'
    | 'broken'
    | 'end';
  /** As written, but without its quotes. */
  value: string;
  /** What to match a keyword or a symbol against; empty for anything in quotes. */
  key: string;
  /** A string with the `N` prefix. */
  unicode?: boolean;
  source: SourceText;
  start: number;
  end: number;
}

const SPACE = /\s+/y;
const WORD =
  /(?:\$\([\w-]+\)|\$(?=[a-z])|[\p{L}_@#])(?:\$\([\w-]+\)|[\p{L}\p{N}\p{M}_@#$])*/iuy;
const NUMBER = /0x[\da-f]*|[$£€]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy;
const SYMBOL = /::|<[<>]|>>|\|\||![=<>]|[-+*/%&|^<>]=|[^]/uy;
const GO = /go(?:[ \t]+\d+)?[ \t;]*(?=$|--|\/\*)/imy;
const COMMAND =
  /(?::(?:r|setvar|on|connect|error|out|exit|quit|reset|help|list\w*|xml|perftrace|ed)\b|:?!!).*/iy;

export function positionOf({ source, start }: Token): Position {
  return source.positionAt(start);
}

export function tokenize(source: SourceText): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let offset = 0;
  let opensLine = true;

  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.test(text)
      ? text.slice(offset, pattern.lastIndex)
      : undefined;
  };
  const push = (
    kind: Token['kind'],
    end: number,
    value = text.slice(offset, end),
  ): Token => {
    const key =
      kind === 'word' ? value.toLowerCase() : kind === 'symbol' ? value : '';
    const token: Token = {
      kind,
      value,
      key,
      unicode: undefined,
      source,
      start: offset,
      end,
    };
    tokens.push(token);
    offset = end;
    opensLine = false;
    return token;
  };
  const pushMatch = (
    kind: Token['kind'],
    pattern: RegExp,
  ): Token | undefined => {
    const found = match(pattern);
    return found ? push(kind, offset + found.length, found) : undefined;
  };
  const pushQuoted = (
    kind: Token['kind'],
    open: number,
    quote: string,
  ): Token => {
    const close = closingQuote(text, open, quote);
    if (close === -1)
      return push('broken', text.length, kind === 'string' ? 'string' : 'name');
    const value = text.slice(open + 1, close);
    return push(
      kind,
      close + 1,
      value.includes(quote) ? value.replaceAll(quote + quote, quote) : value,
    );
  };

  while (offset < text.length) {
    const first = text.charAt(offset);
    // Most of any script is these, which need no pattern.
    if (first === ' ' || first === '\t' || first === '\n') {
      opensLine ||= first === '\n';
      offset++;
      continue;
    }
    if (
      first === ',' ||
      first === '(' ||
      first === ')' ||
      (first === '.' && !/\d/.test(text[offset + 1] ?? ''))
    ) {
      push('symbol', offset + 1, first);
      continue;
    }
    const space = first > '!' && first <= '~' ? undefined : match(SPACE);
    const second = text[offset + 1];
    if (space) {
      opensLine ||= space.includes('\n');
      offset += space.length;
    } else if (
      (first === '-' && second === '-') ||
      (first === '/' && second === '*')
    ) {
      const end = endOfComment(text, offset);
      if (end === -1) push('broken', text.length, 'comment');
      else {
        source.comments.push(
          commentAt(text, offset, end, source.comments.at(-1)),
        );
        offset = end;
      }
    } else if (first === "'") pushQuoted('string', offset, "'");
    else if ((first === 'N' || first === 'n') && second === "'")
      pushQuoted('string', offset + 1, "'").unicode = true;
    else if (first === '[') pushQuoted('name', offset, ']');
    else if (first === '"') pushQuoted('name', offset, '"');
    else if (!(
      opensLine &&
      (pushMatch('go', GO) ?? pushMatch('command', COMMAND))
    )) {
      if (!(
        pushMatch(first === '@' ? 'variable' : 'word', WORD) ??
        pushMatch('number', NUMBER)
      ))
        pushMatch('symbol', SYMBOL);
    }
  }
  return tokens;
}

function closingQuote(text: string, open: number, quote: string): number {
  let index = text.indexOf(quote, open + 1);
  while (index !== -1 && text[index + 1] === quote)
    index = text.indexOf(quote, index + 2);
  return index;
}

function endOfComment(text: string, start: number): number {
  return text[start] === '-'
    ? endOfLine(text, start)
    : endOfBlockComment(text, start);
}
