import { displayName, groupBy, type Routine } from '@nx-schema/model';
import type { Named, Part } from './objects';
import type { Pair } from './pairing';

const MIN_SIMILARITY = 0.7;

/** The Jaccard index of their columns or labels. Routines are alike only with the same body. */
export function similarityOf(a: Named, b: Named): number {
  if (
    a.family !== b.family ||
    'materialized' in (a.objects[0] ?? {}) !==
      'materialized' in (b.objects[0] ?? {})
  )
    return 0;
  if (a.family === 'routine') {
    const bodiesOf = ({ objects }: Named): string =>
      objects.map((routine) => (routine as Routine).bodyHash).join();
    return Number(bodiesOf(a) === bodiesOf(b));
  }
  const names = new Set(a.parts.map(({ name }) => name));
  const shared = b.parts.filter(({ name }) => names.has(name)).length;
  return shared === 0 ? 0 : shared / (names.size + b.parts.length - shared);
}

export function guessObjects(pairs: Pair<Named>[]): Pair<Named>[] {
  const scoreOf = (a: Named, b: Named): number => {
    const similarity = similarityOf(a, b);
    // Of equals, the one of the same name has only moved.
    return similarity < MIN_SIMILARITY
      ? 0
      : similarity + (a.name === b.name ? 0.001 : 0);
  };
  return withGuesses(pairs, scoreOf, displayName);
}

/** A part's position is its gap between those that have stayed. */
export function guessParts(
  pairs: Pair<Part>[],
  before: Part[],
  after: Part[],
): Pair<Part>[] {
  if (pairs.every((pair) => pair.before) || pairs.every((pair) => pair.after))
    return pairs;
  const kept = new Map(
    pairs.flatMap((pair, index) =>
      pair.before && pair.after
        ? [[pair.before, index] as const, [pair.after, index] as const]
        : [],
    ),
  );
  const gaps = new Map<Part, number>();
  for (const side of [before, after]) {
    let gap = -1;
    for (const part of side) gaps.set(part, (gap = kept.get(part) ?? gap));
  }
  return withGuesses(
    pairs,
    (a, b) => Number(a.type === b.type && gaps.get(a) === gaps.get(b)),
    ({ name }) => name,
  );
}

/** Joins a removed and an added one where each is the other's only best match. */
function withGuesses<Item>(
  pairs: Pair<Item>[],
  scoreOf: (before: Item, after: Item) => number,
  nameOf: (item: Item) => string,
): Pair<Item>[] {
  const removed = pairs.flatMap(({ before, after }) =>
    before && !after ? [before] : [],
  );
  const added = pairs.flatMap(({ before, after }) =>
    after && !before ? [after] : [],
  );
  const candidates = removed.flatMap((from) =>
    added.flatMap((to) => {
      const score = scoreOf(from, to);
      return score > 0 ? { from, to, score } : [];
    }),
  );
  const bestBy = (side: 'from' | 'to'): Map<Item, typeof candidates> =>
    new Map(
      [...groupBy(candidates, (candidate) => candidate[side])].map(
        ([item, all]) => {
          const top = all.reduce((most, { score }) => Math.max(most, score), 0);
          return [item, all.filter(({ score }) => score === top)];
        },
      ),
    );
  const [forward, backward] = [bestBy('from'), bestBy('to')];
  const taken = new Set<Item | undefined>();
  return pairs
    .map((pair): Pair<Item> => {
      const best =
        (pair.before && !pair.after && forward.get(pair.before)) || [];
      const [only] = best;
      if (!only) return pair;
      const back = backward.get(only.to) ?? [];
      if (best.length > 1 || back.length > 1 || back[0] !== only)
        return { ...pair, rivals: best.map(({ to }) => nameOf(to)) };
      taken.add(only.to);
      return { ...pair, after: only.to, evidence: 'similarity' };
    })
    .filter(({ before, after }) => before !== undefined || !taken.has(after));
}
