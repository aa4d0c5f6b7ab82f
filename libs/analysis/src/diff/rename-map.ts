import { CODES, displayName, fail, groupBy } from '@nx-schema/model';
import { called, type Named } from './objects';
import { agreementOf, pairObjects, type Hint } from './pairing';

type Entry = [from: string, to: string];

const spellingsOf = (named: Named): string[] => [
  named.name,
  displayName(named),
];

/**
 * What renames such as `orders.total=amount` say of two sides.
 *
 * @param others What else is known, by which a column's table is found under its new name.
 * @param mayBeStale They come from the config, where one stays long after it has happened.
 */
export function hintsFromMap(
  before: Named[],
  after: Named[],
  entries: Entry[],
  others: Hint[],
  mayBeStale: boolean,
): Hint[] {
  if (entries.length === 0) return [];
  const refuse = ([from, to]: Entry, fault: string): Hint[] =>
    mayBeStale
      ? []
      : fail(CODES.renameInvalid, `The rename ${from}=${to} ${fault}`);
  const ofObjects = new Map(
    entries.map((entry) => [entry, objectHints(before, after, entry)]),
  );
  const pairs = pairObjects(
    before,
    after,
    [...[...ofObjects.values()].flat(), ...others],
    true,
  );
  const named = new Map(
    [...before, ...after].flatMap((one) =>
      one.objects.map((object) => [object, one] as const),
    ),
  );
  const owners = new Map(
    pairs.flatMap((pair) =>
      pair.before && pair.after
        ? [
            [
              named.get(pair.before) as Named,
              named.get(pair.after) as Named,
            ] as const,
          ]
        : [],
    ),
  );

  const hints = entries.flatMap((entry) => {
    const objects = ofObjects.get(entry) ?? [];
    const isSchema = objects.some(
      ({ object }) => object.schema === entry[0] && object.name !== entry[0],
    );
    const found = objects.length > 0 ? objects : partHints(owners, entry);
    if (found.length === 0)
      return refuse(
        entry,
        'does not name something that was there before and something that is there after. Correct it.',
      );
    if (found.length > 1 && !isSchema)
      return refuse(
        entry,
        `could mean ${found.map(({ object }) => displayName(object)).join(' or ')}. Give its schema too.`,
      );
    return found;
  });
  return mayBeStale
    ? hints.filter(isCurrent(hints, before, after, others))
    : hints;
}

function objectHints(
  before: Named[],
  after: Named[],
  [from, to]: Entry,
): Hint[] {
  const objects = called(before, from, spellingsOf).flatMap(
    (object): Hint[] => {
      const rivals = called(
        after.filter(({ family }) => family === object.family),
        to,
        spellingsOf,
      );
      const becomes =
        rivals.length > 1
          ? rivals.find(({ schema }) => schema === object.schema)
          : rivals[0];
      return becomes ? [{ object, becomes, evidence: 'given' }] : [];
    },
  );
  if (objects.length > 0) return objects;
  return before
    .filter(({ schema }) => schema === from)
    .flatMap((object) =>
      after
        .filter(
          ({ schema, name, family }) =>
            schema === to && name === object.name && family === object.family,
        )
        .map((becomes): Hint => ({ object, becomes, evidence: 'given' })),
    );
}

function partHints(owners: Map<Named, Named>, [from, to]: Entry): Hint[] {
  const parts = [...owners].flatMap(([object, now]) =>
    object.parts
      .filter(({ name }) =>
        from.toLowerCase().endsWith(`.${name.toLowerCase()}`),
      )
      .map(({ name }) => ({ object, now, name })),
  );
  const pathsOf = (name: string, ...holders: Named[]): string[] =>
    holders.flatMap(spellingsOf).map((holder) => `${holder}.${name}`);
  const byOldName = called(parts, from, ({ object, name }) =>
    pathsOf(name, object),
  );
  return (
    byOldName.length > 0
      ? byOldName
      : called(parts, from, ({ now, name }) => pathsOf(name, now))
  ).flatMap(({ object, now, name: part }) =>
    called(now.parts, to, ({ name }) => [
      name,
      ...pathsOf(name, object, now),
    ]).map(({ name }): Hint => ({
      object,
      part,
      becomes: name,
      evidence: 'given',
    })),
  );
}

/** A chain or a swap stands or falls as one, by whether the two sides agree better with it. */
function isCurrent(
  hints: Hint[],
  before: Named[],
  after: Named[],
  others: Hint[],
): (hint: Hint) => boolean {
  const endsOf = (hint: Hint): string[] =>
    'part' in hint
      ? [hint.part, hint.becomes].map(
          (name) => `${displayName(hint.object)}\0${name}`,
        )
      : [hint.object, hint.becomes].map(displayName);
  const byEnd = groupBy(
    hints.flatMap((hint) => endsOf(hint).map((end) => ({ end, hint }))),
    ({ end }) => end,
  );
  const moves = [...hints, ...others].filter((hint) => !('part' in hint));
  const names = new Set(
    [...hints, ...moves].flatMap(({ object, becomes }) => [
      object.name,
      (becomes as Named).name,
    ]),
  );
  const [old = [], now = []] = [before, after].map((side) =>
    side.filter(({ name }) => names.has(name)),
  );
  const isIntoNewName = (hint: Hint): boolean =>
    'part' in hint
      ? !hint.object.parts.some(({ name }) => name === hint.becomes)
      : !before.some((one) => displayName(one) === displayName(hint.becomes));
  return (hint) => {
    const chain = new Set([hint]);
    for (const link of chain)
      for (const end of endsOf(link))
        for (const next of byEnd.get(end) ?? []) chain.add(next.hint);
    const given = 'part' in hint ? moves : [];
    return (
      [...chain].some(isIntoNewName) ||
      agreementOf(old, now, [...chain, ...given]) > agreementOf(old, now, given)
    );
  };
}
