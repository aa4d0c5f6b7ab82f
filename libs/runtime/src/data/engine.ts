import type { RawBuilder } from 'kysely';
import type { Context } from './context.js';
import type { RoutineMap, ValueMap } from './map.js';
import type { Column, Table } from './table.js';

export type Sql = RawBuilder<unknown>;

/** A row by its properties, or a caller's values. */
export type Values = Record<string, unknown>;

/** Columns, each with the SQL of its value. */
export type Assignments = Map<Column, Sql>;

/** All that differs from one database to the next. */
export interface Engine {
  maxParameters: number;
  /** Where nulls come in an ascending order. */
  nullsFirst: boolean;
  /** A write gives the row back by itself, unless a trigger changes it later. */
  hasReturning: boolean;
  savepoint: Record<'set' | 'undo', (name: string) => string> & {
    release?: (name: string) => string;
  };

  /** Opens a read by a unique key, where the dialect keeps those prepared. */
  lookupMark?: string;
  name(schema: string, name: string): Sql;
  /** A caller's value as a parameter. It throws an `InvalidInputError` for one that does not fit. */
  bind(map: ValueMap, value: unknown): Sql;
  /** What to select, so that the driver loses nothing. */
  read(map: ValueMap, value: Sql): Sql;
  /** What the driver gave for `read`, which is not null, as its TypeScript type. */
  decode(map: ValueMap, raw: unknown): unknown;
  /** What to sort and compare, so that the two agree. */
  sortable(map: ValueMap, value: Sql): Sql;
  /** What to match a pattern against. */
  asText(map: ValueMap, value: Sql): Sql;
  /** A row with `place`, `owner` and `part` for each column of these tables, and with no part for each of these routines. */
  catalog(names: readonly string[]): Sql;
  page(limit: number, offset: number): Sql;
  /** The present moment in UTC, as a value for this column. */
  now(column: Column): Sql;
  /** What sets a column back to its default. */
  reset(column: Column): Sql;

  /** The rows fit in one statement. They come back in the same order. */
  insert(
    context: Context,
    table: Table,
    rows: Assignments[],
  ): Promise<Values[]>;
  /** @param key The row's key once it has changed. */
  update(
    context: Context,
    table: Table,
    changes: Assignments,
    where: Sql,
    key: Assignments,
  ): Promise<Values | undefined>;
  delete(context: Context, table: Table, where: Sql): Promise<boolean>;
  /** Absent where the engine has no routines. */
  call?(
    context: Context,
    routine: RoutineMap,
    given: Values,
  ): Promise<RawOutcome>;
}

/** What a routine gave, not yet decoded. */
export interface RawOutcome {
  /** By the property of each parameter. */
  output: Values;
  resultSets: ResultSet[];
  returnValue?: unknown;
}

/** By position, as a routine may repeat a name or give none. */
export interface ResultSet {
  names: string[];
  rows: unknown[][];
}
