import type { Position } from '@nx-schema/model';
import { positionOf, type Token } from '../script/lexer';
import { RESERVED } from './keywords';

/** `database.schema.name`; a linked server's name is part of the database's. */
export interface Name {
  database?: string;
  schema?: string;
  name: string;
}

export class SyntaxFault extends Error {
  readonly position: Position;

  constructor(message: string, position: Position) {
    super(message);
    this.position = position;
  }
}

/** Reads the tokens of one batch. */
export class Cursor {
  readonly tokens: Token[];
  index = 0;
  readonly #end: Token;

  /** @param after Where a fault at the very end is reported. */
  constructor(tokens: Token[], after: Token) {
    this.tokens = tokens;
    this.#end = {
      ...after,
      kind: 'end',
      key: '',
      value: '',
      start: after.kind === 'go' ? after.start : after.end,
    };
  }

  get token(): Token {
    return this.tokens[this.index] ?? this.#end;
  }

  get atEnd(): boolean {
    return this.index >= this.tokens.length;
  }

  get position(): Position {
    return positionOf(this.token);
  }

  peek(ahead = 1): Token {
    return this.tokens[this.index + ahead] ?? this.#end;
  }

  next(): Token {
    const { token } = this;
    if (token.kind === 'end' || token.kind === 'broken')
      this.fail('more of the statement');
    this.index++;
    return token;
  }

  /** Whether these keywords or symbols come next, in this order. */
  at(first: string, second?: string, third?: string, fourth?: string): boolean {
    // It is asked a dozen times for each token, so it takes no list.
    return (
      this.token.key === first &&
      (second === undefined || this.peek(1).key === second) &&
      (third === undefined || this.peek(2).key === third) &&
      (fourth === undefined || this.peek(3).key === fourth)
    );
  }

  atAny(...keys: string[]): boolean {
    return keys.includes(this.token.key);
  }

  accept(
    first: string,
    second?: string,
    third?: string,
    fourth?: string,
  ): boolean {
    if (!this.at(first, second, third, fourth)) return false;
    this.index += fourth ? 4 : third ? 3 : second ? 2 : 1;
    return true;
  }

  acceptAny<Key extends string>(...keys: Key[]): Key | undefined {
    return (keys as string[]).includes(this.token.key)
      ? (this.next().key as Key)
      : undefined;
  }

  expect(...keys: string[]): void {
    keys.forEach((key) => {
      if (!this.accept(key)) this.fail(spell(key));
    });
  }

  expectAny<Key extends string>(...keys: Key[]): Key {
    return this.acceptAny(...keys) ?? this.fail(keys.map(spell).join(' or '));
  }

  /** A string's text is never shown, as it may be a secret. */
  fail(expected: string): never {
    const { kind, value } = this.token;
    if (kind === 'broken')
      throw new SyntaxFault(`This ${value} is never closed.`, this.position);
    const found =
      kind === 'end'
        ? 'the end of the batch'
        : kind === 'string'
          ? 'a string'
          : JSON.stringify(value.slice(0, 60));
    throw new SyntaxFault(
      `Expected ${expected}, but found ${found}.`,
      this.position,
    );
  }

  get atIdentifier(): boolean {
    const { kind, key } = this.token;
    return kind === 'name' || (kind === 'word' && !RESERVED.has(key));
  }

  identifier(what = 'a name'): string {
    return this.atIdentifier ? this.next().value : this.fail(what);
  }

  /** Dotted parts. One that is left out, as in `db..table`, is empty. */
  parts(): string[] {
    const parts = [this.identifier()];
    while (this.at('.') && this.peek().key !== '*') {
      this.next();
      parts.push(
        this.at('.')
          ? ''
          : this.token.kind === 'word'
            ? this.next().value
            : this.identifier(),
      );
    }
    return parts;
  }

  name(): Name {
    return nameOf(this.parts());
  }

  integer(): string {
    const sign = this.acceptAny('-', '+') === '-' ? '-' : '';
    const { kind, value } = this.token;
    if (kind !== 'number' || !/^\d+\.?$/.test(value))
      this.fail('a whole number');
    this.index++;
    return /^[1-9]\d*$/.test(value)
      ? sign + value
      : String(BigInt(sign + value.replace('.', '')));
  }

  string(): string {
    return this.token.kind === 'string'
      ? this.next().value
      : this.fail('a string');
  }

  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  bracketed<Inner>(inner: () => Inner): Inner {
    this.expect('(');
    const result = inner();
    this.expect(')');
    return result;
  }

  identifiers(): string[] {
    return this.bracketed(() => this.list(() => this.identifier()));
  }

  /** After a fault: passes over anything at all, up to a place to go on from. */
  seek(stops: (cursor: Cursor) => boolean): void {
    while (!this.atEnd && !stops(this)) this.index++;
  }

  /** Passes over a bracketed group, if one comes next. */
  skipGroup(): void {
    for (let depth = 0; depth > 0 || this.at('(');) {
      if (this.atEnd) this.fail('")"');
      const { key } = this.next();
      if (key === '(') depth++;
      if (key === ')' && --depth === 0) return;
    }
  }
}

export function nameOf(parts: string[]): Name {
  const count = parts.length;
  return {
    database: count > 2 ? parts.slice(0, -2).join('.') || undefined : undefined,
    schema: (count > 1 && parts[count - 2]) || undefined,
    name: parts[count - 1] ?? '',
  };
}

function spell(key: string): string {
  return /\w/.test(key) ? key.toUpperCase() : `"${key}"`;
}

export function isTemporary({ database, name }: Name): boolean {
  return name.startsWith('#') || database?.toLowerCase() === 'tempdb';
}
