import { sql, type RawBuilder } from 'kysely';
import { InvalidInputError } from './errors.js';

/** How a row type maps onto a table or a view. */
export interface TableMap<Row> {
  schema: string;
  name: string;
  /** The column behind each property. */
  columns: Readonly<Record<keyof Row, string>>;
  key?: readonly (keyof Row)[];
  /** Only the database writes these. */
  generated?: readonly (keyof Row)[];
  /** These number themselves, unless they are given a value. */
  sequenced?: readonly (keyof Row)[];
  /** The JSON properties, each with the number of arrays around the JSON. */
  json?: Readonly<Partial<Record<keyof Row, number>>>;
  /** The database can neither sort nor compare these. */
  incomparable?: readonly (keyof Row)[];
}

export type Sql = RawBuilder<unknown>;

/** One column. Its name is always quoted, and its values are always bound. */
export interface Column {
  property: string;
  name: string;
  sql: Sql;
  generated: boolean;
  sequenced: boolean;
  comparable: boolean;
  encode(value: unknown): unknown;
}

/** A table map, ready to build statements from. */
export class Table<Row> {
  readonly sql: Sql;
  readonly columns: readonly Column[];
  readonly key: readonly Column[];
  readonly selection: Sql;
  readonly #name: string;
  readonly #byProperty: ReadonlyMap<string, Column>;

  constructor(map: TableMap<Row>) {
    const jsonDepths = new Map<string, unknown>(Object.entries(map.json ?? {}));
    this.columns = Object.entries<string>(map.columns).map(
      ([property, name]) => {
        const isIn = (list?: readonly PropertyKey[]): boolean =>
          list?.includes(property) ?? false;
        const depth = jsonDepths.get(property);
        return {
          property,
          name,
          sql: sql.id(name),
          generated: isIn(map.generated),
          sequenced: isIn(map.sequenced),
          comparable: !isIn(map.incomparable),
          encode: (value) =>
            typeof depth === 'number' ? encodeJson(value, depth) : value,
        };
      },
    );
    this.#name = map.name;
    this.#byProperty = new Map(
      this.columns.map((column) => [column.property, column]),
    );
    this.sql = sql.id(map.schema, map.name);
    this.key = (map.key ?? []).map((property) => this.column(String(property)));
    this.selection = sql.join(this.columns.map((column) => column.sql));
  }

  column(property: string): Column {
    const column = this.#byProperty.get(property);
    if (column) return column;
    throw new InvalidInputError(`${this.#name} has no property "${property}".`);
  }

  /** The properties that are set, each with its column. */
  entriesOf(values: object): [Column, unknown][] {
    return Object.entries(values)
      .filter(([, value]) => value !== undefined)
      .map(([property, value]) => [this.column(property), value]);
  }

  toRow(record: Record<string, unknown>): Row {
    const row: Record<string, unknown> = {};
    for (const { property, name } of this.columns) row[property] = record[name];
    return row as Row;
  }
}

/** A driver would send a JSON array as a SQL array, and a JSON string bare. */
function encodeJson(value: unknown, depth: number): unknown {
  if (value === null) return null;
  if (depth > 0 && Array.isArray(value))
    return value.map((item) => encodeJson(item, depth - 1));
  try {
    return JSON.stringify(value);
  } catch (cause) {
    throw new InvalidInputError('A value cannot be written as JSON.', {
      cause,
    });
  }
}
