import type { Tracked } from './change-set.js';
import type {
  Criteria,
  CursorPage,
  Filter,
  ListQuery,
  Page,
  ScrollQuery,
  Visibility,
} from './query.js';
import type {
  Change,
  EntityOf,
  Include,
  Loaded,
  NoRelations,
  Projection,
  Saved,
  Shape,
  WritableShape,
} from './shape.js';

/** Reads a table or a view. */
export interface ReadRepository<S extends Shape> {
  /** Every row that matches. */
  findMany(query?: Criteria<S['row']>): Promise<EntityOf<S>[]>;
  findMany<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    query: Criteria<S['row']> & Projection<S, P, I>,
  ): Promise<Loaded<S, P, I>[]>;

  /** One numbered page, and the number of rows on all of them. */
  list(query?: ListQuery<S['row']>): Promise<Page<EntityOf<S>>>;
  list<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    query: ListQuery<S['row']> & Projection<S, P, I>,
  ): Promise<Page<Loaded<S, P, I>>>;

  /** The page after a cursor. With a key, rows that come and go shift no page. */
  scroll(query?: ScrollQuery<S['row']>): Promise<CursorPage<EntityOf<S>>>;
  scroll<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    query: ScrollQuery<S['row']> & Projection<S, P, I>,
  ): Promise<CursorPage<Loaded<S, P, I>>>;

  count(where?: Filter<S['row']>, options?: Visibility): Promise<number>;
}

export interface KeyedRepository<
  S extends Shape & { key: object },
> extends ReadRepository<S> {
  findByKey(
    key: S['key'],
    options?: Visibility,
  ): Promise<EntityOf<S> | undefined>;
  findByKey<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    key: S['key'],
    options: Visibility & Projection<S, P, I>,
  ): Promise<Loaded<S, P, I> | undefined>;
}

/** Who is acting, as the audit columns hold it. */
export type Actor = string | number;

export interface WriteOptions {
  /** Takes the place of the repositories' own. */
  actor?: Actor | undefined;
}

/**
 * Reads and writes a table that has a primary key. A key that carries the
 * concurrency token, as a row does, makes a stale write a `ConcurrencyError`.
 */
export interface Repository<
  S extends WritableShape,
> extends KeyedRepository<S> {
  /** Gives the row as stored, with the values that the database filled in. */
  create(values: S['insert'], options?: WriteOptions): Promise<EntityOf<S>>;

  /** Stores all the rows or none, and gives them in the same order. */
  createMany(
    rows: readonly S['insert'][],
    options?: WriteOptions,
  ): Promise<EntityOf<S>[]>;

  /** Changes the properties that are given. Gives nothing if there is no such row. */
  update(
    key: S['key'],
    changes: S['update'],
    options?: WriteOptions,
  ): Promise<EntityOf<S> | undefined>;

  /** Like `update`, but a property that is left out goes back to its default, unless it is kept. */
  replace(
    key: S['key'],
    values: S['update'],
    options?: WriteOptions & { keep?: readonly (keyof S['row'])[] },
  ): Promise<EntityOf<S> | undefined>;

  /** Updates the row that has the same values `by`, which defaults to the key, or else creates it. */
  upsert(
    values: S['insert'],
    options?: WriteOptions & { by?: S['unique'] },
  ): Promise<EntityOf<S>>;

  /** Tells whether there was such a row. */
  delete(key: S['key'], options?: WriteOptions): Promise<boolean>;

  /** Saves view models and all that they hold, in one transaction, and brings them up to date. */
  applyChanges<
    Models extends (EntityOf<S> & Tracked) | readonly (EntityOf<S> & Tracked)[],
  >(
    models: Models,
    options?: WriteOptions,
  ): Promise<Models>;
  /** Saves a graph of rows in one transaction, and gives a copy with all that the database filled in. */
  applyChanges(
    graphs: readonly Change<S>[],
    options?: WriteOptions,
  ): Promise<Saved<S>[]>;
  applyChanges(
    graph: Change<S>,
    options?: WriteOptions,
  ): Promise<Saved<S> | undefined>;
}

/** Its `delete` only marks a row. */
export interface SoftDeleteRepository<
  S extends WritableShape,
> extends Repository<S> {
  /** Gives nothing if there is no such deleted row. */
  restore(
    key: S['key'],
    options?: WriteOptions,
  ): Promise<EntityOf<S> | undefined>;

  /** Removes the row for good, whether or not it is marked. */
  purge(key: S['key']): Promise<boolean>;
}
