import type { QualifiedName } from '@nx-schema/model';
import type { Evidence } from './pairing';

/** Code that reads can fail; code that writes can fail; values can be lost. */
export type Impact = 'readers' | 'writers' | 'data';

export const READERS: Impact[] = ['readers'];
export const WRITERS: Impact[] = ['writers'];
export const CALLERS: Impact[] = ['readers', 'writers'];
export const EVERYONE: Impact[] = ['readers', 'writers', 'data'];

export interface Change extends QualifiedName {
  kind: 'added' | 'removed' | 'renamed' | 'changed';
  /** Such as `table`, `column` or `foreign key`. */
  object: string;
  /** The column, parameter, label or constraint. With `schema` and `name`, it is as it was before, if it was there. */
  part?: string;
  /** The columns of a constraint. */
  columns?: string[];
  message: string;
  /** Empty for a safe change. */
  impacts: Impact[];
  rename?: { to: string; evidence: Evidence; isGuess: boolean; entry: string };
}

export type Classification =
  'safe' | 'breaks-readers' | 'breaks-writers' | 'loses-data';

/** The worst of its impacts. */
export function classificationOf({ impacts }: Change): Classification {
  if (impacts.includes('data')) return 'loses-data';
  return impacts[0]
    ? `breaks-${impacts.includes('readers') ? 'readers' : 'writers'}`
    : 'safe';
}

/** A difference in one fact, in words that follow the name of what has it. */
export type Difference = [words: string, impacts: Impact[]];

export function isSame(a: unknown, b: unknown): boolean {
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort())
      : value;
  return a === b || JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

const WORDS: Partial<Record<string, string>> = {
  bodyHash: 'body',
  generated: 'expression',
  argumentsHash: 'arguments',
  suppress: 'suppressions',
  notValidated: 'validation',
};

/** Every fact that no caller has judged is safe, so that no difference goes unreported. */
export function otherDifferences(
  before: object,
  after: object,
  judged: readonly string[],
): Difference[] {
  const [a, b] = [before, after] as Record<string, unknown>[];
  const keys = Object.keys({ ...a, ...b }).filter(
    (key) => !judged.includes(key) && !isSame(a?.[key], b?.[key]),
  );
  const words = keys.map(
    (key) => WORDS[key] ?? key.replace(/[A-Z]/g, ' $&').toLowerCase(),
  );
  return words.length > 0 ? [[`has changed its ${words.join(', ')}`, []]] : [];
}
