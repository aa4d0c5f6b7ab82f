import { queryIn, rowsOut, valuesIn } from './boundary.js';
import { keyOf, matches } from './conditions.js';
import type { Context } from './context.js';
import { readCursor, writeCursor } from './cursor.js';
import type { Values } from './engine.js';
import { InvalidInputError } from './errors.js';
import type { TableMap } from './map.js';
import { after } from './order.js';
import type {
  Criteria,
  CursorPage,
  Filter,
  ListQuery,
  Page,
  ScrollQuery,
  Visibility,
} from './query.js';
import { readOne } from './read-one.js';
import type { KeyedRepository, ReadRepository } from './repository.js';
import { ALIAS, Select, type Query } from './select.js';
import type {
  EntityOf,
  Include,
  Loaded,
  NoRelations,
  Projection,
  Shape,
} from './shape.js';
import type { Table } from './table.js';
import { guardMethods } from './versions.js';

const PAGE_SIZE = 50;

interface Paging {
  pageSize?: number | undefined;
  pageNumber?: number | undefined;
  cursor?: string | undefined;
}

export class SqlReadRepository<
  S extends Shape,
  Database = unknown,
> implements ReadRepository<S> {
  protected readonly context: Context<Database>;
  readonly #map: TableMap;

  constructor(context: Context<Database>, map: TableMap) {
    this.context = context;
    this.#map = map;
    guardMethods(this, context as Context);
  }

  findMany<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    query?: Criteria<S['row']> & Projection<S, P, I>,
  ): Promise<Loaded<S, P, I>[]>;
  async findMany(query: Query = {}): Promise<unknown[]> {
    const select = this.#select(query);
    return this.results(await select.finish(await select.rows()));
  }

  list<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    query?: ListQuery<S['row']> & Projection<S, P, I>,
  ): Promise<Page<Loaded<S, P, I>>>;
  async list({
    pageSize = PAGE_SIZE,
    pageNumber = 1,
    ...query
  }: Query & Paging = {}): Promise<Page<unknown>> {
    const offset = (pageNumber - 1) * pageSize;
    requireCountingNumbers(pageSize, pageNumber, offset + 1);
    const select = this.#select(query);
    const rows = await select.rows(
      [],
      this.context.engine.page(pageSize, offset),
    );
    const isLastPage =
      rows.length < pageSize && (rows.length > 0 || offset === 0);
    const total = isLastPage ? offset + rows.length : await select.count();
    return {
      items: this.results(await select.finish(rows)),
      total,
      pageSize,
      pageNumber,
    };
  }

  scroll<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    query?: ScrollQuery<S['row']> & Projection<S, P, I>,
  ): Promise<CursorPage<Loaded<S, P, I>>>;
  async scroll({
    pageSize = PAGE_SIZE,
    cursor,
    ...query
  }: Query & Paging = {}): Promise<CursorPage<unknown>> {
    requireCountingNumbers(pageSize);
    const { table } = this;
    const hasKey = table.key.length > 0;
    const select = this.#select(query);
    const place = cursor ? readCursor(select.terms, cursor, hasKey) : 0;
    const [conditions, offset] =
      typeof place === 'number'
        ? [[], place]
        : [[after(table, select.terms, place, ALIAS)], 0];

    // One row more tells whether there is another page.
    const rows = await select.rows(
      conditions,
      table.engine.page(pageSize + 1, offset),
    );
    const last = rows.length > pageSize ? rows[pageSize - 1] : undefined;
    const nextCursor = last
      ? writeCursor(select.terms, hasKey ? last : offset + pageSize)
      : null;
    return {
      items: this.results(await select.finish(rows.slice(0, pageSize))),
      nextCursor,
    };
  }

  async count(where?: Filter<S['row']>, options?: Visibility): Promise<number> {
    return this.#select({ ...options, where }).count();
  }

  protected get table(): Table {
    return this.context.table(this.#map);
  }

  /** The row with these values, which a unique constraint makes the only one. */
  protected async findUnique(
    values: object,
    query?: Query,
    properties = Object.keys(values),
  ): Promise<EntityOf<S> | undefined> {
    const { table } = this;
    const key = keyOf(
      table,
      properties.map((property) => table.column(property)),
      this.stored(values),
    );
    if (!query)
      return this.results(
        await readOne(this.context as Context, table, key),
      )[0];
    const select = this.#select(query);
    return this.results(
      await select.finish(await select.rows([matches(table, key, ALIAS)])),
    )[0];
  }

  /** A caller's values in the types that statements take. */
  protected stored(values: object): Values {
    return valuesIn(this.#map, values);
  }

  /** Rows in the types that a caller gets. */
  protected results(rows: Values[]): EntityOf<S>[] {
    return rowsOut(this.#map, rows) as EntityOf<S>[];
  }

  #select(query: Query): Select {
    return new Select(
      this.context as Context,
      this.table,
      queryIn(this.#map, query),
    );
  }
}

export class SqlKeyedRepository<
  S extends Shape & { key: object },
  Database = unknown,
>
  extends SqlReadRepository<S, Database>
  implements KeyedRepository<S>
{
  findByKey<
    P extends keyof S['row'] = keyof S['row'],
    const I extends Include<S> = NoRelations,
  >(
    key: S['key'],
    options?: Visibility & Projection<S, P, I>,
  ): Promise<Loaded<S, P, I> | undefined>;
  findByKey(key: object, options?: Query): Promise<unknown> {
    return this.findUnique(
      key,
      options,
      this.table.key.map(({ property }) => property),
    );
  }
}

function requireCountingNumbers(...values: number[]): void {
  if (!values.every((value) => Number.isSafeInteger(value) && value >= 1))
    throw new InvalidInputError(
      'pageSize and pageNumber must be whole numbers, from 1.',
    );
}
