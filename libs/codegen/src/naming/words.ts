/** A name as lower-case words, from which every casing is made. */
export type Words = readonly string[];

const SEPARATORS = /(?:[^\p{L}\p{Nd}\p{Mn}\p{Mc}]|\P{ID_Continue})+/u;

/** Between `order|Line`, and in `XML|Data`, but not in `IDs`. */
const HUMPS =
  /(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/u;

export function wordsOf(name: string): Words {
  const words = name
    .normalize('NFC')
    .split(SEPARATORS)
    .flatMap((part) => part.split(HUMPS))
    .filter(Boolean)
    .map((word) => word.toLowerCase());
  // A name such as "%" has no letters, so its code point has to do.
  return words.length > 0
    ? words
    : [`u${(name.codePointAt(0) ?? 0).toString(16)}`];
}

export function pascalCase(words: Words): string {
  return asIdentifier(join(words.map(capitalise)));
}

export function camelCase(words: Words): string {
  return asIdentifier(
    join(words.map((word, index) => (index === 0 ? word : capitalise(word)))),
  );
}

export function kebabCase(words: Words): string {
  return words.join('-');
}

function capitalise(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

/** Digits have no capitals, so `4_1` keeps its underscore to differ from `41`. */
function join(parts: string[]): string {
  return parts.reduce(
    (name, part) =>
      name + (/\d$/.test(name) && /^\d/.test(part) ? '_' : '') + part,
    '',
  );
}

function asIdentifier(name: string): string {
  return /^\p{ID_Start}/u.test(name) ? name : `_${name}`;
}
