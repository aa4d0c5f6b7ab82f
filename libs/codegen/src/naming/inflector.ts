import type { Naming } from '@nx-schema/config';
import pluralize from 'pluralize';
import type { Words } from './words';

const UNCOUNTABLE =
  'data metadata info goods sms mms gps dns tls cms aws ios os pos cors analytics'.split(
    ' ',
  );

/** Words of our field that the library's rules for English get wrong. */
const REGULAR =
  'cookie cache niche calorie selfie schema specimen sku cpu gpu quota formula'.split(
    ' ',
  );
const IRREGULAR = {
  canvas: 'canvases',
  lens: 'lenses',
  index: 'indexes',
  axis: 'axes',
};

/** Inflects the last word of a name, by the config's words first. */
export class Inflector {
  readonly #singulars = new Map<string, string>();
  readonly #plurals = new Map<string, string>();

  constructor({ irregularWords = {}, uncountableWords = [] }: Naming) {
    const pairs = [
      ...UNCOUNTABLE.map((word) => [word, word]),
      ...REGULAR.map((word) => [word, `${word}s`]),
      ...Object.entries(IRREGULAR),
      ...Object.entries(irregularWords),
      ...uncountableWords.map((word) => [word, word]),
    ];
    for (const pair of pairs) {
      const [singular = '', plural = ''] = pair.map((word) =>
        word.toLowerCase(),
      );
      for (const form of [singular, plural]) {
        this.#singulars.set(form, singular);
        this.#plurals.set(form, plural);
      }
    }
  }

  singular(words: Words): Words {
    return inflect(words, this.#singulars, (word) => pluralize.singular(word));
  }

  plural(words: Words): Words {
    // A word that is plural already stays as the schema spells it.
    return inflect(words, this.#plurals, (word) =>
      this.singular([word])[0] === word ? pluralize.plural(word) : word,
    );
  }
}

/** The rules are English, so other scripts, numbers and initials are left alone. */
function inflect(
  words: Words,
  known: Map<string, string>,
  byRule: (word: string) => string,
): Words {
  const last = words.at(-1) ?? '';
  const inflected =
    known.get(last) ?? (/^[a-z]{3,}$/.test(last) ? byRule(last) : last);
  return [...words.slice(0, -1), inflected];
}
