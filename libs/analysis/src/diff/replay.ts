import { groupBy, type RenameStep } from '@nx-schema/model';
import { similarityOf } from './guesses';
import { called, type Named } from './objects';
import { agreementOf, type Hint } from './pairing';

interface Sides {
  before: Named[];
  after: Named[];
  defaultSchema: string;
}

/** Where a history has taken one object so far. */
interface Track {
  origin: Named;
  schema: string;
  name: string;
  evidence?: RenameStep['evidence'];
  /** In the order in which they were taken up. One that is overwritten has no name. */
  parts: {
    origin: string;
    name?: string;
    evidence: RenameStep['evidence'];
    isDropped?: boolean;
  }[];
  isOverwritten?: boolean;
}

/**
 * What a history of renames says of two sides.
 *
 * @param isSince It starts at the earlier side. If not, the start is found by which fits best.
 */
export function hintsFromHistory(
  sides: Sides,
  steps: RenameStep[],
  isSince: boolean,
): Hint[] {
  const mentioned = new Set(
    steps.flatMap(({ from, to }) =>
      [from, to].map((path) => (path[1] ?? path[0] ?? '').toLowerCase()),
    ),
  );
  const isMentioned = ({ schema, name }: Named): boolean =>
    mentioned.has(name.toLowerCase()) || mentioned.has(schema.toLowerCase());
  const near = {
    ...sides,
    before: sides.before.filter(isMentioned),
    after: sides.after.filter(isMentioned),
  };
  if (isSince)
    return replay(near, steps).filter((hint) => !isToss(hint, sides));

  let best = {
    hints: [] as Hint[],
    score: agreementOf(near.before, near.after, []),
  };
  for (let start = steps.length - 1; start >= 0; start--) {
    if (steps[start]?.to.length === 0) continue;
    // Whether a column was dropped before the earlier side or after it, nothing here tells.
    const hints = replay(near, steps.slice(start)).filter(
      (hint) => !('isRemade' in hint && hint.isRemade),
    );
    if (hints.length === 0) continue;
    const score = agreementOf(near.before, near.after, hints);
    if (score >= best.score) best = { hints, score };
  }
  return best.hints;
}

/** Git pairs files by their likeness, and takes any of two that are as alike. */
function isToss(hint: Hint, { before, after }: Sides): boolean {
  if (hint.evidence !== 'git' || 'part' in hint) return false;
  const { object, becomes } = hint;
  const isAlone = (one: Named, others: Named[]): boolean =>
    !others.some(
      ({ schema, name }) => schema === one.schema && name === one.name,
    );
  const similarity = similarityOf(object, becomes);
  return (
    after.some(
      (rival) =>
        rival !== becomes &&
        similarityOf(object, rival) >= similarity &&
        similarity > 0 &&
        isAlone(rival, before),
    ) ||
    before.some(
      (rival) =>
        rival !== object &&
        similarityOf(rival, becomes) >= similarity &&
        similarity > 0 &&
        isAlone(rival, after),
    )
  );
}

function replay(
  { before, after, defaultSchema }: Sides,
  steps: RenameStep[],
): Hint[] {
  const tracks = before.map(trackOf);
  const at = <Item extends { schema: string; name: string }>(
    items: Item[],
    [schema = '', name = '']: string[],
  ): Item[] => {
    const named = called(items, name, (item) => [item.name]);
    const inSchema = called(named, schema || defaultSchema, (item) => [
      item.schema,
    ]);
    return inSchema.length > 0 || schema
      ? inSchema
      : named.slice(0, named.length === 1 ? 1 : 0);
  };
  const living = (path: string[]): Track[] =>
    at(
      tracks.filter(({ isOverwritten }) => !isOverwritten),
      path,
    );
  // A name that was given up and is used again stands for a successor, as when a type is rebuilt.
  const find = (path: string[]): Track[] => {
    const found = living(path);
    const successors = found.length > 0 ? [] : at(before, path).map(trackOf);
    tracks.push(...successors);
    return [...found, ...successors];
  };

  for (const { from, to, evidence } of steps) {
    if (from.length === 1)
      for (const track of called(tracks, from[0] ?? '', ({ schema }) => [
        schema,
      ]))
        Object.assign(track, { schema: to[0], evidence });
    else if (to.length === 0)
      for (const track of living(from))
        dropPart(track, from[2] ?? '', evidence);
    else if (from.length === 3)
      for (const track of find(from))
        renamePart(track, from[2] ?? '', to[2] ?? '', evidence);
    else
      for (const track of find(from)) {
        const [schema, name = ''] = [to[0] || track.schema, to[1]];
        for (const other of living([schema, name]))
          if (
            other !== track &&
            other.origin.family === track.origin.family &&
            other.name === name
          )
            other.isOverwritten = true;
        Object.assign(track, { schema, name, evidence });
      }
  }

  return [...groupBy(tracks, ({ origin }) => origin)].flatMap(
    ([object, own]) => {
      const ends = own
        .filter(({ isOverwritten }) => !isOverwritten)
        .flatMap((track) => {
          const [becomes] = at(
            after.filter(({ family }) => family === object.family),
            [track.schema, track.name],
          );
          return becomes ? { track, becomes } : [];
        });
      if (!ends[0]) return [];
      const { track, becomes } = ends[0];
      const parts = track.parts
        .filter(({ origin, name, isDropped }) => !isDropped || name === origin)
        .flatMap(({ origin, name, evidence, isDropped }): Hint[] =>
          called(becomes.parts, name ?? '', (part) => [part.name]).map(
            (part) => ({
              object,
              part: origin,
              becomes: part.name,
              evidence,
              isRemade: isDropped,
            }),
          ),
        );
      return track.evidence
        ? [{ object, becomes, evidence: track.evidence }, ...parts]
        : parts;
    },
  );
}

function trackOf(origin: Named): Track {
  return { origin, schema: origin.schema, name: origin.name, parts: [] };
}

function dropPart(
  { origin, parts }: Track,
  name: string,
  evidence: RenameStep['evidence'],
): void {
  const [moved] = called(parts, name, (part) =>
    part.name === undefined ? [] : [part.name],
  );
  const [untouched] = called(origin.parts, name, (part) => [part.name]);
  if (moved) moved.isDropped = true;
  else if (untouched && !parts.some((part) => part.origin === untouched.name))
    parts.push({
      origin: untouched.name,
      name: untouched.name,
      evidence,
      isDropped: true,
    });
}

function renamePart(
  { origin, parts }: Track,
  from: string,
  to: string,
  evidence: RenameStep['evidence'],
): void {
  const [moving] = called(parts, from, ({ name }) =>
    name === undefined ? [] : [name],
  );
  const [untouched] = called(origin.parts, from, ({ name }) => [name]);
  for (const part of parts) {
    if (part === moving || part.name !== to) continue;
    // A new column that takes a dropped one's name is its copy, as when a type is changed.
    if (part.isDropped && !moving && !untouched) part.isDropped = false;
    else part.name = undefined;
  }
  if (moving) moving.name = to;
  else if (untouched)
    parts.push({ origin: untouched.name, name: to, evidence });
}
