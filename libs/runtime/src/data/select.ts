import { sql } from 'kysely';
import {
  chunksOf,
  joins,
  keyOf,
  matches,
  matchesAny,
  whereOf,
} from './conditions.js';
import type { Context } from './context.js';
import type { Assignments, Sql, Values } from './engine.js';
import { InvalidInputError } from './errors.js';
import { conditionsOf } from './filter.js';
import { sourceOf } from './flat.js';
import type { RelationMap } from './map.js';
import { orderClause, termsOf, type Term } from './order.js';
import type { Visibility } from './query.js';
import type { Column, Table } from './table.js';

export const ALIAS = 't';

/** Leaves room for the parameters of a filter. */
const SPARE_PARAMETERS = 50;
const MAX_COMPOSITE_KEYS = 1000;

const PARTS = ['where', 'orderBy', 'select', 'include', 'deleted'];

/** A query of any table, without its types. */
export interface Query extends Visibility {
  where?: object | undefined;
  orderBy?: object | undefined;
  select?: readonly PropertyKey[] | undefined;
  include?: object | undefined;
}

/** One query's parts. It reads more than is selected where relations or a cursor need it. */
export class Select {
  readonly terms: Term[];
  readonly #context: Context;
  readonly #table: Table;
  readonly #query: Query;
  readonly #selected: readonly Column[];
  readonly #columns: readonly Column[];

  constructor(context: Context, table: Table, query: Query) {
    // A filter that lacks its `where` would match every row.
    const stray = Object.keys(query).find((part) => !PARTS.includes(part));
    if (stray)
      throw new InvalidInputError(
        `"${stray}" is not part of this query. A filter goes under "where".`,
      );
    this.#context = context;
    this.#table = table;
    this.#query = query;
    this.#selected = [
      ...new Set(
        query.select
          ?.map(String)
          .filter((property) => !table.lacks(property))
          .map((property) => table.column(property)) ?? table.columns,
      ),
    ];
    this.terms = termsOf(table, this.#selected, query.orderBy);
    this.#columns = [
      ...new Set([
        ...this.#selected,
        ...this.terms.map(({ column }) => column),
      ]),
    ];
    if (this.#columns.length === 0)
      throw new InvalidInputError('There is nothing to select.');
  }

  async count(): Promise<number> {
    const { rows } = await this.#context.run(
      sql`select count(*) as total from ${this.#source} ${whereOf(this.#conditions)}`,
    );
    return Number(rows[0]?.['total']);
  }

  /** The rows with all the columns that were read. `finish` makes results of them. */
  async rows(conditions: Sql[] = [], page: Sql = sql``): Promise<Values[]> {
    const table = this.#table;
    const { rows } = await this.#context.run(sql`
      select ${table.selection(this.#columns, ALIAS)} from ${this.#source}
      ${whereOf([...this.#conditions, ...conditions])} ${orderClause(table, this.terms, ALIAS)} ${page}`);
    return rows.map((record) => table.toRow(record, this.#columns));
  }

  /** Loads the relations, with one query for each, and drops what was not selected. */
  async finish(rows: Values[]): Promise<Values[]> {
    const results =
      this.#columns.length === this.#selected.length
        ? rows
        : rows.map((row) =>
            Object.fromEntries(
              this.#selected.map(({ property }) => [property, row[property]]),
            ),
          );
    for (const [name, nested] of Object.entries(this.#query.include ?? {}) as [
      string,
      Query | boolean | undefined,
    ][]) {
      const relation = this.#table.relation(name);
      if (!relation)
        throw new InvalidInputError(
          `${this.#table.map.name} has no relation "${name}".`,
        );
      if (!nested) continue;
      const target = new Select(
        this.#context,
        this.#context.table(relation.target()),
        nested === true ? {} : nested,
      );
      const related = await target.#relatedTo(this.#table, rows, relation);
      const isMany =
        relation.kind === 'children' || relation.kind === 'many-to-many';
      results.forEach((result, index) => {
        result[name] = isMany ? related[index] : (related[index]?.[0] ?? null);
      });
    }
    return results;
  }

  get #source(): Sql {
    return sql`${sourceOf(this.#table)} ${sql.id(ALIAS)}`;
  }

  get #conditions(): Sql[] {
    return [
      ...conditionsOf(this.#table, this.#query.where ?? {}, ALIAS),
      ...this.#table.visibility(this.#query, ALIAS),
    ];
  }

  /** For each owner, its rows of this table. The database pairs them, as only it knows what its collations call equal. */
  async #relatedTo(
    source: Table,
    owners: Values[],
    { on, junction, onward = {} }: RelationMap,
  ): Promise<Values[][]> {
    const table = this.#table;
    const between = junction && this.#context.table(junction());
    const path = between
      ? sql`join ${between.sql} ${sql.id('j')} on ${joins([source, 's'], [between, 'j'], on)}
          join ${this.#source} on ${joins([between, 'j'], [table, ALIAS], onward)}`
      : sql`join ${this.#source} on ${joins([source, 's'], [table, ALIAS], on)}`;
    const conditions = [
      ...this.#conditions,
      ...(between?.visibility({}, 'j') ?? []),
    ];
    const idOf = (row: Values): string =>
      JSON.stringify(source.key.map(({ property }) => row[property]));

    const room =
      table.engine.maxParameters -
      SPARE_PARAMETERS -
      sql.join(conditions).compile(this.#context.db).parameters.length;
    const distinct = [
      ...new Map(owners.map((owner) => [idOf(owner), owner])).values(),
    ];
    const records: Values[][] = [];
    for (const chunk of chunksOf(
      distinct,
      source.key.length > 1
        ? Math.min(room / source.key.length, MAX_COMPOSITE_KEYS)
        : room,
    )) {
      const owned = matchesAny(
        source,
        chunk.map((owner) => keyOf(source, source.key, owner)),
        's',
      );
      const { rows } = await this.#context.run(sql`
        select ${source.selection(source.key, 's', 's')}, ${table.selection(this.#columns, ALIAS)}
        from ${source.sql} ${sql.id('s')} ${path}
        ${whereOf([owned, ...conditions])} ${orderClause(table, this.terms, ALIAS)}`);
      records.push(rows);
    }

    const all = records.flat();
    const results = await this.finish(
      all.map((record) => table.toRow(record, this.#columns)),
    );
    const groups = new Map(
      distinct.map((owner): [string, Values[]] => [idOf(owner), []]),
    );
    all.forEach((record, index) =>
      groups
        .get(idOf(source.toRow(record, source.key, 's')))
        ?.push(results[index] ?? {}),
    );
    return owners.map((owner) => groups.get(idOf(owner)) ?? []);
  }
}

/** The rows that were just written, in the order of their keys. One that is gone leaves a gap. */
export async function readAgain(
  context: Context,
  table: Table,
  keys: Assignments[],
): Promise<(Values | undefined)[]> {
  const places = keys.map(
    (key, index) => sql`when ${matches(table, key)} then ${sql.lit(index)}`,
  );
  const { rows } = await context.run(sql`
    select case ${sql.join(places, sql` `)} end as place, ${table.selection()}
    from ${table.sql} where ${matchesAny(table, keys)}`);
  const byPlace = new Map(
    rows.map((record) => [Number(record['place']), table.toRow(record)]),
  );
  return keys.map((_key, index) => byPlace.get(index));
}
