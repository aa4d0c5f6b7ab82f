import { valuesIn, valuesOut } from './boundary.js';
import type { Values } from './engine.js';
import { InvalidInputError } from './errors.js';
import type { RelationMap, TableMap } from './map.js';

/** What a view model says of itself. */
interface Tracking {
  state: string;
  values: Values;
  changed: string[];
  relations: [
    name: string,
    Record<'held' | 'added' | 'removed', object[]>,
    isCleared: boolean,
  ][];
  accept(row: Values | null | undefined): () => void;
}

export interface Tracked {
  $track(): unknown;
}

interface Entry {
  map: TableMap;
  object: object;
  /** What is saved in its place. */
  copy: Values;
  tracking: Tracking | undefined;
}

export function isTracked(value: unknown): value is Tracked {
  return (
    typeof (value as Partial<Tracked> | null | undefined)?.$track === 'function'
  );
}

/** Two objects may stand for one row. A new one has no key yet, and is like no other. */
function identityOf({ map, object, tracking }: Entry): unknown {
  const values = valuesIn(map, tracking?.values ?? object);
  const key = (map.key ?? []).map((name) => values[name]);
  return key.includes(undefined)
    ? object
    : JSON.stringify([map.schema, map.name, key]);
}

/** A caller's marked rows and view models, as plain graphs of stored values. */
export class ChangeSet {
  readonly #entries = new Map<object, Entry>();
  /** What can be told only once every row has been met. */
  readonly #adopted = new Set<Entry>();
  readonly #orphans: [orphan: Entry, RelationMap, owner: Entry][] = [];
  readonly #links: [
    junction: TableMap,
    own: string,
    from: object,
    to: object,
  ][] = [];
  readonly #roots: unknown[];
  readonly #map: TableMap;

  constructor(map: TableMap, given: readonly unknown[]) {
    this.#map = map;
    this.#roots = given.map((root) => this.#copyOf(map, root));
    // A map's loop also meets the entries that are added on the way.
    for (const entry of this.#entries.values()) {
      if (entry.tracking) this.#readTracked(entry, entry.tracking);
      else this.#readMarked(entry);
    }
    for (const { copy } of this.#adopted)
      if (copy['$state'] === 'unchanged') copy['$state'] = 'modified';
    const adopted = new Set([...this.#adopted].map(identityOf));
    for (const [entry, relation, owner] of this.#orphans)
      if (!adopted.has(identityOf(entry)))
        this.#release(entry, relation, owner);
  }

  /** The given rows that are no view models, in order, and then every view model with something to save. */
  get graphs(): [TableMap, unknown][] {
    const tracked = [
      ...[...this.#entries.values()].filter(({ tracking }) => tracking),
      ...this.#orphans.map(([entry]) => entry),
    ];
    const copies = new Set<unknown>(tracked.map(({ copy }) => copy));
    const isQuiet = ({ map, copy }: Entry): boolean =>
      copy['$state'] === 'detached' ||
      ((copy['$state'] ?? 'unchanged') === 'unchanged' &&
        !Object.keys(map.relations ?? {}).some((name) => name in copy));
    return [
      ...this.#roots
        .filter((root) => !copies.has(root))
        .map((root): [TableMap, unknown] => [this.#map, root]),
      ...tracked
        .filter((entry) => !isQuiet(entry))
        .map(({ map, copy }): [TableMap, unknown] => [map, copy]),
    ];
  }

  get viewModels(): object[] {
    return [...this.#entries.keys()].filter(isTracked);
  }

  /** What was saved for one of the given rows. */
  copyOf(given: unknown): unknown {
    return this.#entries.get(given as object)?.copy;
  }

  /** Tells each view model what was saved, and gives the way back. */
  accept(rowOf: (copy: unknown) => Values | undefined): () => void {
    const isDeleted = ({ copy }: Entry): boolean =>
      copy['$state'] === 'deleted';
    // The deleted go first, so that the others can drop them from their lists.
    const undos = [...this.#entries.values()]
      .sort((a, b) => Number(isDeleted(b)) - Number(isDeleted(a)))
      .map((entry) => {
        const row = rowOf(entry.copy);
        return entry.tracking?.accept(
          row ? valuesOut(entry.map, row) : isDeleted(entry) ? null : undefined,
        );
      });
    return () => {
      for (const undo of undos.reverse()) undo?.();
    };
  }

  #entryOf(map: TableMap, object: object): Entry {
    const entry = this.#entries.get(object) ?? {
      map,
      object,
      copy: {},
      tracking: isTracked(object) ? (object.$track() as Tracking) : undefined,
    };
    this.#entries.set(object, entry);
    return entry;
  }

  /** What is no row stays as it is, and is refused later. */
  #copyOf(map: TableMap, given: unknown): unknown {
    return typeof given === 'object' && given !== null && !Array.isArray(given)
      ? this.#entryOf(map, given).copy
      : given;
  }

  #readMarked({ map, object, copy }: Entry): void {
    const { $state, $link } = object as Values;
    Object.assign(copy, valuesIn(map, object), { $state, $link });
    for (const [name, { target }] of Object.entries(map.relations ?? {})) {
      const value = (object as Values)[name];
      if (value !== undefined)
        copy[name] = Array.isArray(value)
          ? value.map((item) => this.#copyOf(target(), item))
          : this.#copyOf(target(), value);
    }
  }

  #readTracked(
    entry: Entry,
    { state, values, changed, relations }: Tracking,
  ): void {
    const { map, copy } = entry;
    const isKept = state === 'unchanged' || state === 'modified';
    const sent = isKept
      ? [...(map.key ?? []), map.token ?? [], ...changed].flat()
      : Object.keys(values);
    Object.assign(
      copy,
      valuesIn(
        map,
        Object.fromEntries(sent.map((name) => [name, values[name]])),
      ),
      {
        $state: isKept && changed.length === 0 ? 'unchanged' : state,
      },
    );
    if (state === 'detached') return;
    for (const [name, { held, added, removed }, isCleared] of relations) {
      const relation = map.relations?.[name];
      if (!relation) continue;
      const entriesOf = (items: object[]): Entry[] =>
        items
          .map((item) => this.#entryOf(relation.target(), item))
          .filter(({ tracking }) => tracking?.state !== 'detached');
      entriesOf(held.filter(isTracked));
      const [joined, left] = [entriesOf(added), entriesOf(removed)];
      if (relation.kind === 'parent' && isCleared) {
        if (!Object.keys(relation.on).some((key) => map.columns[key]?.nullable))
          throw new InvalidInputError(
            `A row of ${map.name} cannot be without its "${name}".`,
          );
        copy[name] = null;
      } else if (joined.length + left.length === 0) continue;
      else if (relation.kind === 'parent') copy[name] = joined[0]?.copy ?? null;
      else if (relation.junction)
        copy[name] = [
          ...joined.flatMap((other) =>
            this.#link(entry, relation, other, 'added'),
          ),
          ...left.flatMap((other) =>
            this.#link(entry, relation, other, 'deleted'),
          ),
        ];
      else {
        copy[name] = joined.map((other) => other.copy);
        for (const other of joined) this.#adopted.add(other);
        for (const other of left) this.#orphans.push([other, relation, entry]);
      }
    }
  }

  /** A stand-in carries the mark, as the row itself may be in several lists. */
  #link(
    owner: Entry,
    { junction, on }: RelationMap,
    other: Entry,
    $link: 'added' | 'deleted',
  ): Values[] {
    const [between, own] = [
      junction?.() ?? owner.map,
      Object.values(on).join(),
    ];
    const isKnown = this.#links.some(
      ([map, side, from, to]) =>
        map === between && side !== own && from === other && to === owner,
    );
    if (isKnown) return [];
    this.#links.push([between, own, owner, other]);
    const values = other.tracking?.values ?? (other.object as Values);
    if ((other.tracking?.state ?? values['$state']) === 'added')
      return [other.copy];
    const key = Object.fromEntries(
      (other.map.key ?? []).map((name) => [name, values[name]]),
    );
    return [{ ...valuesIn(other.map, key), $link }];
  }

  /** A row that has left its list loses its foreign key, or is deleted if it cannot be without one. */
  #release(entry: Entry, { on }: RelationMap, owner: Entry): void {
    const { map, copy, tracking, object } = entry;
    const keys = Object.values(on);
    const hasMoved =
      keys.some((name) => tracking?.changed.includes(name)) ||
      Object.entries(map.relations ?? {}).some(
        ([name, parent]) =>
          parent.kind === 'parent' &&
          copy[name] &&
          keys.every((key) => key in parent.on),
      );
    if (hasMoved || copy['$state'] === 'deleted') return;
    // It may have been given another parent since the list was read.
    const parent = valuesIn(owner.map, owner.tracking?.values ?? {});
    copy['$while'] = Object.fromEntries(
      Object.entries(on).map(([own, theirs]) => [theirs, parent[own]]),
    );
    const optional = keys.filter((name) => map.columns[name]?.nullable);
    if (optional.length > 0)
      Object.assign(
        copy,
        Object.fromEntries(optional.map((name) => [name, null])),
        { $state: 'modified' },
      );
    else
      Object.assign(copy, valuesIn(map, tracking?.values ?? object), {
        $state: 'deleted',
      });
  }
}
