import { expressionOf, type Naming, type Replacement } from '@nx-schema/config';
import pluralize from 'pluralize';
import { wordsOf, type Words } from './words';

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

interface Form {
  known: Map<string, string>;
  /** The last that matches counts. */
  rules: Replacement[];
  byEnglish: (word: string) => string;
}

/** Inflects the last word of a name, by the config's words and rules first. */
export class Inflector {
  readonly #isOn: boolean;
  readonly #singular: Form;
  readonly #plural: Form;

  constructor(naming: Naming, isOn = true) {
    const {
      irregularWords = {},
      uncountableWords = [],
      singularRules = [],
      pluralRules = [],
    } = naming;
    const pairs = [
      ...UNCOUNTABLE.map((word) => [word, word]),
      ...REGULAR.map((word) => [word, `${word}s`]),
      ...Object.entries(IRREGULAR),
      ...Object.entries(irregularWords),
      ...uncountableWords.map((word) => [word, word]),
    ].map((pair) => pair.map((word) => word.toLowerCase()));
    const knownAs = (index: number): Form['known'] =>
      new Map(
        pairs.flatMap((pair) =>
          pair.map((form): [string, string] => [form, pair[index] ?? form]),
        ),
      );
    this.#isOn = isOn;
    this.#singular = {
      known: knownAs(0),
      rules: singularRules,
      byEnglish: (word) => pluralize.singular(word),
    };
    this.#plural = {
      known: knownAs(1),
      rules: pluralRules,
      // A word that is plural already stays as the schema spells it.
      byEnglish: (word) =>
        this.singular([word])[0] === word ? pluralize.plural(word) : word,
    };
  }

  singular(words: Words): Words {
    return this.#isOn ? inflect(words, this.#singular) : words;
  }

  plural(words: Words): Words {
    return this.#isOn ? inflect(words, this.#plural) : words;
  }
}

/** The rules are English, so other scripts, numbers and initials are left alone. */
function inflect(words: Words, { known, rules, byEnglish }: Form): Words {
  const last = words.at(-1) ?? '';
  const word = last.toLowerCase();
  let inflected = known.get(word);
  if (inflected === undefined) {
    const rule = rules.findLast((candidate) =>
      expressionOf(candidate).test(word),
    );
    const byRule =
      rule && wordsOf(word.replace(expressionOf(rule), rule.with)).join('');
    inflected = byRule ?? (/^[a-z]{3,}$/.test(word) ? byEnglish(word) : word);
    // Most words come again, and the library tries its rules one by one.
    known.set(word, inflected);
  }
  return [...words.slice(0, -1), inCaseOf(last, inflected)];
}

/** Keeps the capitals of the letters that the two share. */
function inCaseOf(written: string, inflected: string): string {
  let shared = 0;
  while (
    shared < written.length &&
    written[shared]?.toLowerCase() === inflected[shared]
  )
    shared++;
  const isShouted = /^\p{Lu}{4,}$/u.test(written);
  const rest = inflected.slice(shared);
  return written.slice(0, shared) + (isShouted ? rest.toUpperCase() : rest);
}
