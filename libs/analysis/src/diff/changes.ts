import {
  displayName,
  keyOf,
  type Column,
  type Parameter,
  type Routine,
  type Table,
  type View,
} from '@nx-schema/model';
import {
  CALLERS,
  EVERYONE,
  otherDifferences,
  READERS,
  WRITERS,
  type Change,
  type Difference,
  type Impact,
} from './change';
import { columnDifferences, isRequired } from './columns';
import { CONSTRAINT_LISTS, constraintChanges } from './constraints';
import { nounOf, partsOf, type Part, type SchemaObject } from './objects';
import type { ObjectPair, Pair } from './pairing';
import { isNeeded, parameterDifferences, routineDifferences } from './routines';
import { Translation } from './translation';

const REMOVAL: Partial<Record<string, Impact[]>> = {
  table: EVERYONE,
  view: READERS,
  sequence: WRITERS,
};

export function changesOf(pairs: ObjectPair[]): Change[] {
  const byName = new Map(
    pairs.flatMap((pair) =>
      pair.before && (pair.family !== 'routine' || pair.evidence)
        ? [[keyOf(pair.before), pair] as const]
        : [],
    ),
  );
  const renamed = pairs.filter(
    ({ evidence, parts }) => evidence ?? parts.some((part) => part.evidence),
  );
  return pairs.flatMap((pair) => {
    const { before, after, family } = pair;
    const object = (before ?? after) as SchemaObject;
    const noun = nounOf(family, object);
    const place = { schema: object.schema, name: object.name };
    const own = lifeOf(
      pair,
      noun,
      displayName(object),
      after && displayName(after),
      { removed: REMOVAL[noun] ?? CALLERS, added: [] },
    );
    if (!before || !after)
      return own.map((change) => ({ ...place, ...change }));
    if (
      !pair.evidence &&
      renamed.length === 0 &&
      !pair.parts.some(({ isRemade }) => isRemade) &&
      JSON.stringify(before) === JSON.stringify(after)
    )
      return [];

    const translation = new Translation(byName, renamed, pair);
    const subject = displayName(after);
    return [
      ...own,
      ...described(
        objectDifferences(pair, before, after, translation),
        noun,
        subject,
      ),
      ...pair.parts.flatMap((part) =>
        partChanges(part, before, after, translation),
      ),
      ...(family === 'relation'
        ? constraintChanges(
            before as Table,
            after as Table,
            translation,
            subject,
          )
        : []),
    ].map((change) => ({ ...place, ...change }));
  });
}

type Found = Omit<Change, 'schema' | 'name'>;

/** That it was added, removed or renamed. */
function lifeOf(
  { before, after, evidence, rivals }: Pair<unknown>,
  object: string,
  name: string,
  to: string | undefined,
  impacts: Record<'added' | 'removed', Impact[]>,
): Found[] {
  const opening = `The ${object} ${name}`;
  if (!before)
    return [
      {
        kind: 'added',
        object,
        impacts: impacts.added,
        message: `${opening} is new${impacts.added.includes('writers') ? ', and has to be given' : ''}.`,
      },
    ];
  if (!after || to === undefined) {
    const doubt = rivals
      ? ` If it became ${rivals.join(' or ')}, say so with --rename-map.`
      : '';
    return [
      {
        kind: 'removed',
        object,
        impacts: impacts.removed,
        message: `${opening} is removed.${doubt}`,
      },
    ];
  }
  if (!evidence) return [];
  const isGuess = evidence === 'similarity';
  return [
    {
      kind: 'renamed',
      object,
      // If the guess is wrong, it was dropped.
      impacts: impacts.removed.filter((impact) => isGuess || impact !== 'data'),
      message: `${opening} is ${isGuess ? 'probably ' : ''}renamed to ${to}.`,
      rename: { to, evidence, isGuess, entry: `${name}=${to}` },
    },
  ];
}

function described(
  differences: Difference[],
  object: string,
  name: string,
): Found[] {
  return differences.map(([words, impacts]) => ({
    kind: 'changed',
    object,
    impacts,
    message: `The ${object} ${name} ${words}.`,
  }));
}

function objectDifferences(
  { family, parts }: ObjectPair,
  before: SchemaObject,
  after: SchemaObject,
  translation: Translation,
): Difference[] {
  const order = partsOf(after).map(({ name }) => name);
  const places = parts.flatMap((part) =>
    part.before && part.after ? order.indexOf(part.after.name) : [],
  );
  const isReordered = places.some(
    (place, index) => place < (places[index - 1] ?? 0),
  );
  const moved: Difference[] = isReordered
    ? [
        [
          `has its ${family === 'routine' ? 'parameters' : family === 'enum' ? 'labels' : 'columns'} in another order`,
          family === 'routine' ? WRITERS : [],
        ],
      ]
    : [];
  if (family === 'routine')
    return [
      ...moved,
      ...routineDifferences(before as Routine, after as Routine, translation),
    ];
  const judged = [
    'schema',
    'name',
    'columns',
    'values',
    ...(family === 'relation' ? CONSTRAINT_LISTS : []),
  ];
  const [wasView, isView] = ['materialized' in before, 'materialized' in after];
  if (wasView !== isView)
    return [
      isView ? ['is a view now', ['writers', 'data']] : ['is a table now', []],
    ];
  const [old, now] = [before as View, after as View];
  return [
    ...moved,
    ...otherDifferences(
      { ...old, definition: translation.text(old.definition) },
      { ...now, definition: translation.plain(now.definition) },
      judged,
    ),
  ];
}

function partChanges(
  pair: Pair<Part>,
  before: SchemaObject,
  after: SchemaObject,
  translation: Translation,
): Found[] {
  const part = ((pair.before ?? pair.after) as Part).name;
  const name = `${displayName(before)}.${part}`;
  const life = (object: string, added: Impact[], removed: Impact[]): Found[] =>
    lifeOf(pair, object, name, pair.after?.name, { added, removed });
  let found: Found[];
  if ('values' in after) found = life('label', READERS, EVERYONE);
  else if ('parameters' in after) {
    const parameterOf = (
      routine: SchemaObject,
      one?: Part,
    ): Parameter | undefined =>
      (routine as Routine).parameters[
        partsOf(routine).findIndex((other) => other.name === one?.name)
      ];
    const [old, now] = [
      parameterOf(before, pair.before),
      parameterOf(after, pair.after),
    ];
    found = [
      ...life(
        'parameter',
        now && isNeeded(now) ? WRITERS : [],
        old?.mode === 'out' ? READERS : WRITERS,
      ),
      ...described(
        old && now ? parameterDifferences(old, now, translation) : [],
        'parameter',
        name,
      ),
    ];
  } else {
    const [old, now] = [pair.before, pair.after] as (Column | undefined)[];
    const isView = 'materialized' in after;
    const possible = (impacts: Impact[]): Impact[] =>
      impacts.filter((impact) =>
        isView ? impact === 'readers' : impact !== 'data' || !old?.generated,
      );
    const differences =
      old && now ? columnDifferences(old, now, translation) : [];
    if (pair.isRemade && !old?.generated)
      differences.push([
        'was dropped and made again, without its values',
        ['data'],
      ]);
    found = [
      ...life(
        'column',
        possible(now && isRequired(now) ? WRITERS : []),
        possible(EVERYONE),
      ),
      ...described(
        differences.map(([words, impacts]) => [words, possible(impacts)]),
        'column',
        name,
      ),
    ];
  }
  return found.map((change) => ({ ...change, part }));
}
