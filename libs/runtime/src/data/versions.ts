import type { Context } from './context.js';
import { RepositoryError, SchemaVersionError } from './errors.js';
import type { RoutineMap, TableMap } from './map.js';

/** A column that a migration has added is read this long after it, at the latest. */
const MAX_AGE_MS = 5000;

const shared = new WeakMap<object, Versions>();

/** What the connected database has of the things that differ by version. A migration may run at any time. */
export class Versions {
  readonly #names: readonly string[];
  #present = new Set<string>();
  #readAt = -Infinity;
  /** Changes whenever `#present` does. */
  #maps = new WeakMap<TableMap, TableMap>();

  /** @param names The tables and routines to ask about. */
  static of(db: object, names: readonly string[]): Versions {
    const versions = shared.get(db) ?? new Versions(names);
    shared.set(db, versions);
    return versions;
  }

  private constructor(names: readonly string[]) {
    this.#names = names;
  }

  /** Runs the work on what is known. If that fails and the database has changed since, it runs once more. */
  async guard<Result>(
    context: Context,
    work: () => Promise<Result>,
  ): Promise<Result> {
    if (performance.now() - this.#readAt > MAX_AGE_MS)
      await this.#read(context);
    const known = this.#maps;
    try {
      return await work();
    } catch (error) {
      const isRefusal = error instanceof SchemaVersionError;
      if (
        !isRefusal &&
        error instanceof RepositoryError &&
        error.fault !== 'check'
      )
        throw error;
      this.#readAt = -Infinity;
      // A statement that has failed may have taken its transaction with it.
      if (!isRefusal && context.db.isTransaction) throw error;
      await this.#read(context).catch(() => undefined);
      if (known === this.#maps) throw error;
      return work();
    }
  }

  /** The map without what the database lacks. */
  narrow(map: TableMap): TableMap {
    if (map.lifetime && !this.#has(map.schema, map.name))
      throw new SchemaVersionError(map.name, map.lifetime);
    const known = this.#maps.get(map);
    if (known) return known;
    const all = Object.entries(map.columns);
    const missing = Object.fromEntries(
      all.filter(
        ([, { name, lifetime }]) =>
          lifetime && !this.#has(map.schema, map.name, name),
      ),
    );
    const isThere = (property = ''): boolean =>
      !Object.hasOwn(missing, property);
    const { token, softDelete, audit = {}, ...rest } = map;
    const narrowed: TableMap = {
      ...rest,
      columns: Object.fromEntries(
        all.filter(([property]) => isThere(property)),
      ),
      audit: Object.fromEntries(
        Object.entries(audit).filter(([, property]) => isThere(property)),
      ),
      ...(token && isThere(token) && { token }),
      ...(softDelete && isThere(softDelete.property) && { softDelete }),
      narrows: { map, missing },
    };
    this.#maps.set(map, Object.keys(missing).length > 0 ? narrowed : map);
    return this.narrow(map);
  }

  require({ schema, name, lifetime }: RoutineMap): void {
    if (lifetime && !this.#has(schema, name, ''))
      throw new SchemaVersionError(name, lifetime);
  }

  /** An engine with one schema gives an empty one. */
  #has(schema: string, ...path: string[]): boolean {
    return [schema, ''].some((place) =>
      this.#present.has(JSON.stringify([place, ...path])),
    );
  }

  async #read(context: Context): Promise<void> {
    const { rows } = await context.run(context.engine.catalog(this.#names));
    const present = new Set(
      rows.flatMap(({ place, owner, part }) => [
        JSON.stringify([place, owner, part]),
        ...(part ? [JSON.stringify([place, owner])] : []),
      ]),
    );
    if (
      present.size !== this.#present.size ||
      [...present].some((key) => !this.#present.has(key))
    )
      this.#maps = new WeakMap();
    [this.#present, this.#readAt] = [present, performance.now()];
  }
}

const METHODS =
  'findMany list scroll count findByKey findUnique create createMany update replace upsert delete applyChanges restore purge';

/** Puts each method of a repository behind the guard. */
export function guardMethods(repository: object, context: Context): void {
  const { versions } = context;
  if (!versions) return;
  for (const name of METHODS.split(' ')) {
    const method: unknown = Reflect.get(repository, name);
    if (typeof method === 'function')
      Reflect.set(repository, name, (...given: unknown[]) =>
        versions.guard(
          context,
          async () =>
            (await Reflect.apply(method, repository, given)) as unknown,
        ),
      );
  }
}
