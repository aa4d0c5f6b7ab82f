import type { Model, RenameStep } from '@nx-schema/model';
import { isSame, type Change } from './change';
import { changesOf } from './changes';
import { namedIn } from './objects';
import { pairObjects, type ObjectPair } from './pairing';
import { hintsFromMap } from './rename-map';
import { hintsFromHistory } from './replay';

/** All that is known of renames, the strongest first. */
export interface RenameEvidence {
  /** As `[old, new]`. Each has to match. */
  given?: [string, string][];
  /** The same from the config, which may be of other times. */
  configured?: [string, string][];
  /** Each is a history. `isSince` says that it starts at the earlier side. */
  histories?: { steps: RenameStep[]; isSince: boolean }[];
  acceptsGuesses?: boolean;
}

export interface Diff {
  changes: Change[];
  pairs: ObjectPair[];
  /** The same without any guess. */
  surePairs: ObjectPair[];
}

export function diffModels(
  from: Model,
  to: Model,
  evidence: RenameEvidence = {},
): Diff {
  const {
    given = [],
    configured = [],
    histories = [],
    acceptsGuesses = false,
  } = evidence;
  const [before, after] = [namedIn(from), namedIn(to)];
  const recorded = histories.flatMap(({ steps, isSince }) =>
    hintsFromHistory(
      { before, after, defaultSchema: from.defaultSchema },
      steps,
      isSince,
    ),
  );
  const fromConfig = hintsFromMap(before, after, configured, recorded, true);
  const hints = [
    ...hintsFromMap(before, after, given, [...fromConfig, ...recorded], false),
    ...fromConfig,
    ...recorded,
  ];
  const pairs = pairObjects(before, after, hints, true);
  if (acceptsGuesses)
    for (const pair of pairs.flatMap((object) => [object, ...object.parts]))
      if (pair.evidence === 'similarity') pair.evidence = 'given';
  return {
    changes: [...schemaChanges(from, to), ...changesOf(pairs)],
    pairs,
    surePairs: acceptsGuesses
      ? pairs
      : pairObjects(before, after, hints, false),
  };
}

function schemaChanges(from: Model, to: Model): Change[] {
  return [
    ...new Set([...from.schemas, ...to.schemas].map(({ name }) => name)),
  ].flatMap((name): Change[] => {
    const [before, after] = [from, to].map(({ schemas }) =>
      schemas.find((schema) => schema.name === name),
    );
    if (isSame(before, after)) return [];
    const [kind, words] = !before
      ? (['added', 'is new'] as const)
      : !after
        ? (['removed', 'is removed'] as const)
        : (['changed', 'has changed its comment'] as const);
    return [
      {
        kind,
        object: 'schema',
        schema: name,
        name,
        impacts: [],
        message: `The schema ${name} ${words}.`,
      },
    ];
  });
}
