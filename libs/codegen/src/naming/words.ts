import { fingerprint, memoized } from '@nx-schema/model';

/** A name as words, from which every casing is made. They are in lower case, unless someone chose their capitals. */
export type Words = readonly string[];

const SEPARATORS = /(?:[^\p{L}\p{Nd}\p{Mn}\p{Mc}]|\P{ID_Continue})+/u;

/** Between `order|Line`, and in `XML|Data`, but not in `IDs`. */
const HUMPS =
  /(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/u;

/** File systems take 255 bytes, and we add to the name. */
const MAX_FILE_BYTES = 180;

export const wordsOf: (name: string) => Words = memoized((name) =>
  /^[a-z\d]+(_[a-z\d]+)*$/.test(name)
    ? name.split('_')
    : casedWordsOf(name).map((word) => word.toLowerCase()),
);

export function casedWordsOf(name: string): Words {
  const words = name
    .normalize('NFC')
    .split(SEPARATORS)
    .flatMap((part) => part.split(HUMPS))
    .filter(Boolean);
  // A name such as "%" has no letters, so its code point has to do.
  return words.length > 0
    ? words
    : [`u${(name.codePointAt(0) ?? 0).toString(16)}`];
}

export function pascalCase(words: Words): string {
  return joined(words, capitalise(words[0] ?? ''));
}

export function camelCase(words: Words): string {
  return joined(words, words[0]?.toLowerCase() ?? '');
}

export function kebabCase(words: Words): string {
  return words.join('-').toLowerCase();
}

export function fileNameOf(words: Words): string {
  const name = kebabCase(words);
  return Buffer.byteLength(name) <= MAX_FILE_BYTES
    ? name
    : `${Array.from(name)
        .slice(0, MAX_FILE_BYTES / 4)
        .join('')}-${fingerprint([name]).slice(0, 8)}`;
}

/** Some file systems take `ß` for `ss`, and `ς` for `σ`. */
export function foldCase(name: string): string {
  return name.toUpperCase().toLowerCase().normalize();
}

/** The name itself, with an underscore for what cannot be in an identifier. */
export function identifierOf(name: string): string {
  const cleaned = name
    .normalize()
    .replace(/(?:[^\p{L}\p{Nd}\p{Mn}\p{Mc}_]|\P{ID_Continue})+/gu, '_');
  return cleaned.startsWith('_') || startsIdentifier(cleaned)
    ? cleaned
    : `_${cleaned}`;
}

const capitalise = memoized((word) =>
  word.replace(/^./u, (first) => first.toUpperCase()),
);

function isDigit(char = ''): boolean {
  return char >= '0' && char <= '9';
}

/** Digits have no capitals, so `4_1` keeps its underscore to differ from `41`. */
function joined(words: Words, first: string): string {
  let name = first;
  let last = first;
  for (let index = 1; index < words.length; index++) {
    const part = capitalise(words[index] ?? '');
    name +=
      isDigit(part[0]) && isDigit(last[last.length - 1]) ? `_${part}` : part;
    last = part || last;
  }
  return startsIdentifier(first || name) ? name : `_${name}`;
}

const startsIdentifier = memoized((text) => /^\p{ID_Start}/u.test(text));

/** What goes before a name from this schema, where another has taken it. */
export const qualifierOf: (schema: string) => string = memoized((schema) =>
  pascalCase(wordsOf(schema)),
);
