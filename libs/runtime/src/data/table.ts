import { sql } from 'kysely';
import type { Engine, Sql, Values } from './engine.js';
import { InvalidInputError, SchemaVersionError } from './errors.js';
import type { ColumnMap, RelationMap, TableMap } from './map.js';
import type { Visibility } from './query.js';

export interface Column extends ColumnMap {
  property: string;
  /** What it is selected as. A name of its own could be too long, or another table's too. */
  alias: string;
}

/** A transaction makes every repository anew, but their tables stay the same. */
const tables = new WeakMap<TableMap, Table>();

/** The column in SQL: of the table under that alias, or else of the one that is being written. */
export function refer({ name }: Column, alias?: string): Sql {
  return alias ? sql.id(alias, name) : sql.id(name);
}

/** A table map, ready to build statements from. Names are always quoted, and values always bound. */
export class Table {
  readonly map: TableMap;
  readonly engine: Engine;
  readonly sql: Sql;
  readonly columns: readonly Column[];
  readonly key: readonly Column[];
  readonly #byProperty: ReadonlyMap<string, Column>;

  static of(map: TableMap, engine: Engine): Table {
    const table = tables.get(map) ?? new Table(map, engine);
    tables.set(map, table);
    return table;
  }

  private constructor(map: TableMap, engine: Engine) {
    this.map = map;
    this.engine = engine;
    this.sql = engine.name(map.schema, map.name);
    this.columns = Object.entries(map.columns).map(
      ([property, column], index) => ({
        ...column,
        property,
        alias: `c${index}`,
      }),
    );
    this.#byProperty = new Map(
      this.columns.map((column) => [column.property, column]),
    );
    this.key = (map.key ?? []).map((property) => this.column(property));
  }

  column(property: string): Column {
    const column = this.#byProperty.get(property);
    if (column) return column;
    const missing = this.lacks(property);
    if (missing)
      throw new SchemaVersionError(
        `${this.map.name}.${missing.name}`,
        missing.lifetime,
      );
    throw new InvalidInputError(
      `${this.map.name} has no property "${property}".`,
    );
  }

  /** The map as it was generated, which relations lead to. */
  get declared(): TableMap {
    return this.map.narrows?.map ?? this.map;
  }

  /** The column, if only another version of the schema has it. */
  lacks(property: string): ColumnMap | undefined {
    const { missing = {} } = this.map.narrows ?? {};
    return Object.hasOwn(missing, property) ? missing[property] : undefined;
  }

  relation(name: string): RelationMap | undefined {
    const { relations = {} } = this.map;
    return Object.hasOwn(relations, name) ? relations[name] : undefined;
  }

  /** The properties that are set, each with its column. */
  entriesOf(values: object): [Column, unknown][] {
    return Object.entries(values)
      .filter(([, value]) => value !== undefined)
      .map(([property, value]) => [this.column(property), value]);
  }

  /** @param prefix Tells these columns from another table's in the same query. */
  selection(columns = this.columns, alias?: string, prefix = ''): Sql {
    return sql.join(
      columns.map(
        (column) =>
          sql`${this.engine.read(column, refer(column, alias))} as ${sql.id(prefix + column.alias)}`,
      ),
    );
  }

  toRow(record: Values, columns = this.columns, prefix = ''): Values {
    const row: Values = {};
    for (const column of columns) {
      const raw = record[prefix + column.alias];
      row[column.property] =
        raw === null ? null : this.engine.decode(column, raw);
    }
    return row;
  }

  /** The condition that hides soft-deleted rows, or all others. */
  visibility({ deleted }: Visibility = {}, alias?: string): Sql[] {
    const { softDelete } = this.map;
    if (deleted === 'include') return [];
    if (!softDelete) return deleted === 'only' ? [sql`1 = 0`] : [];
    const marker = refer(this.column(softDelete.property), alias);
    if (!softDelete.flag)
      return [
        deleted === 'only'
          ? sql`${marker} is not null`
          : sql`${marker} is null`,
      ];
    const inactive = sql.raw(softDelete.flag[1]);
    return [
      deleted === 'only'
        ? sql`${marker} = ${inactive}`
        : sql`(${marker} <> ${inactive} or ${marker} is null)`,
    ];
  }
}
