import {
  displayName,
  keyOf,
  type RenameStep,
  type Routine,
} from '@nx-schema/model';
import { guessObjects, guessParts } from './guesses';
import {
  partsOf,
  type Family,
  type Named,
  type Part,
  type SchemaObject,
} from './objects';

export type Evidence = 'given' | RenameStep['evidence'] | 'similarity';

/** One thing on the two sides. It lacks one where it was added or removed. */
export interface Pair<Item> {
  before?: Item;
  after?: Item;
  /** Present where it was renamed. */
  evidence?: Evidence;
  /** What a removed one could have become, where that is not for us to guess. */
  rivals?: string[];
  /** It was dropped, and another was made under its name. */
  isRemade?: boolean;
}

export interface ObjectPair extends Pair<SchemaObject> {
  family: Family;
  parts: Pair<Part>[];
}

/** That an object has become another, or that its part has a new name. */
export type Hint = { evidence: Evidence; object: Named } & (
  { becomes: Named } | { part: string; becomes: string; isRemade?: boolean }
);

/** Of two hints for one thing, the first counts. */
export function pairObjects(
  before: Named[],
  after: Named[],
  hints: Hint[],
  guesses: boolean,
): ObjectPair[] {
  const partHints = new Map<Named, [string, string, Evidence][]>();
  const objectHints: [Named, Named, Evidence][] = [];
  const remade = new Map<Named, string[]>();
  for (const hint of hints) {
    if ('part' in hint && hint.isRemade)
      remade.set(hint.object, [...(remade.get(hint.object) ?? []), hint.part]);
    else if ('part' in hint)
      partHints.set(hint.object, [
        ...(partHints.get(hint.object) ?? []),
        [hint.part, hint.becomes, hint.evidence],
      ]);
    else objectHints.push([hint.object, hint.becomes, hint.evidence]);
  }
  const pairs = pairUp(
    before,
    after,
    (named) => `${named.family} ${keyOf(named)}`,
    objectHints,
  );
  return (guesses ? guessObjects(pairs) : pairs).flatMap((named) =>
    pairOverloads(named).map((pair): ObjectPair => {
      const { family } = (named.before ?? named.after) as Named;
      if (!pair.before || !pair.after)
        return { ...pair, family, rivals: named.rivals, parts: [] };
      const [old, now] = [partsOf(pair.before), partsOf(pair.after)];
      const known = (partHints.get(named.before as Named) ?? []).flatMap(
        ([from, to, evidence]): [Part, Part, Evidence][] => {
          const [a, b] = [
            old.find(({ name }) => name === from),
            now.find(({ name }) => name === to),
          ];
          return a && b ? [[a, b, evidence]] : [];
        },
      );
      const parts = pairUp(old, now, ({ name }) => name, known);
      for (const part of parts)
        if (
          !part.evidence &&
          remade.get(named.before as Named)?.includes(part.after?.name ?? '') &&
          part.before
        )
          part.isRemade = true;
      return {
        ...pair,
        family,
        evidence: named.evidence,
        parts: guesses ? guessParts(parts, old, now) : parts,
      };
    }),
  );
}

/** By the hints, and then by name. What was there before keeps its order, and what is new follows. */
function pairUp<Item>(
  before: Item[],
  after: Item[],
  nameOf: (item: Item) => string,
  hints: [Item, Item, Evidence][],
): Pair<Item>[] {
  const free = new Map(after.map((item) => [nameOf(item), item]));
  const hinted = new Map<Item, Pair<Item>>();
  for (const [from, to, evidence] of hints)
    if (!hinted.has(from) && free.delete(nameOf(to)))
      hinted.set(from, {
        before: from,
        after: to,
        evidence: nameOf(from) === nameOf(to) ? undefined : evidence,
      });
  const pairs = before.map((item) => {
    const pair = hinted.get(item) ?? {
      before: item,
      after: free.get(nameOf(item)),
    };
    if (!hinted.has(item)) free.delete(nameOf(item));
    return pair;
  });
  return [...pairs, ...[...free.values()].map((item) => ({ after: item }))];
}

/** By what they take. One that is left on each side has changed its parameters. */
function pairOverloads({ before, after }: Pair<Named>): Pair<SchemaObject>[] {
  const signatureOf = (object: SchemaObject): string =>
    JSON.stringify([
      (object as Routine).package,
      partsOf(object).map(({ type }) => type),
    ]);
  const [old = [], now = []] = [before?.objects, after?.objects];
  if (old.length <= 1 && now.length <= 1)
    return [{ before: old[0], after: now[0] }];
  const pairs = pairUp(old, now, signatureOf, []);
  const loose = pairs.filter((pair) => !pair.before || !pair.after);
  const [gone, fresh] = loose;
  return loose.length === 2 && gone?.before && fresh?.after
    ? [
        ...pairs.filter((pair) => !loose.includes(pair)),
        { before: gone.before, after: fresh.after },
      ]
    : pairs;
}

/** How well the two sides agree. A rename keeps types and order, so a true history scores highest. */
export function agreementOf(
  before: Named[],
  after: Named[],
  hints: Hint[],
): number {
  const names = new Set(after.map(displayName));
  let score = 0;
  for (const pair of pairObjects(before, after, hints, false)) {
    if (!pair.before || !pair.after) continue;
    const now = partsOf(pair.after);
    // Where nothing else tells, a name that is still there has stayed.
    score += pair.evidence && names.has(displayName(pair.before)) ? 0.99 : 1;
    let last = -1;
    for (const part of pair.parts) {
      if (!part.before || !part.after) continue;
      const place = now.findIndex(({ name }) => name === part.after?.name);
      score +=
        (part.before.type === part.after.type ? 1.5 : 1) -
        (place < last ? 0.25 : 0);
      if (part.evidence && now.some(({ name }) => name === part.before?.name))
        score -= 0.01;
      last = place;
    }
  }
  return Math.round(score * 100);
}
