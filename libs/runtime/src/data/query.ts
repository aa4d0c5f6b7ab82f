/** Conditions on one property. A row must meet all that are given. */
export interface Operators<Value> {
  eq?: Value | undefined;
  /** Unlike SQL's `<>`, this also matches rows where the column is null. */
  ne?: Value | undefined;
  lt?: NonNullable<Value> | undefined;
  lte?: NonNullable<Value> | undefined;
  gt?: NonNullable<Value> | undefined;
  gte?: NonNullable<Value> | undefined;
  in?: readonly NonNullable<Value>[] | undefined;
  isNull?: boolean | undefined;
  /** Plain text: `%` and `_` are not wildcards. */
  contains?: (Value extends string ? string : never) | undefined;
  /** Plain text: `%` and `_` are not wildcards. */
  startsWith?: (Value extends string ? string : never) | undefined;
}

/** An object always means operators, so match a JSON object with `{ eq }`. */
type Plain =
  | string
  | number
  | bigint
  | boolean
  | null
  | Date
  | Uint8Array
  | readonly unknown[];

/** For each property, a value that it must equal, or operators. */
export type Filter<Row> = {
  [Property in keyof Row]?:
    Extract<Row[Property], Plain> | Operators<Row[Property]> | undefined;
} & {
  /** A row must also meet one of these. */
  $or?: readonly Filter<Row>[] | undefined;
};

/** Properties to sort by, the first one written counting most. */
export type OrderBy<Row> = {
  [Property in keyof Row]?: 'asc' | 'desc' | undefined;
};

export interface Visibility {
  /** Soft-deleted rows are hidden unless this says otherwise. */
  deleted?: 'include' | 'only' | undefined;
}

export interface Criteria<Row> extends Visibility {
  where?: Filter<Row> | undefined;
  /** The key breaks ties, so that pages never overlap. */
  orderBy?: OrderBy<Row> | undefined;
}

export interface ListQuery<Row> extends Criteria<Row> {
  /** Defaults to 50. */
  pageSize?: number | undefined;
  /** From 1. */
  pageNumber?: number | undefined;
}

export interface ScrollQuery<Row> extends Criteria<Row> {
  /** Defaults to 50. */
  pageSize?: number | undefined;
  /** The `nextCursor` of the page before, which had the same order. */
  cursor?: string | undefined;
}

export interface Page<Row> {
  items: Row[];
  /** The number of matching rows on all pages. */
  total: number;
  pageSize: number;
  pageNumber: number;
}

export interface CursorPage<Row> {
  items: Row[];
  /** Null on the last page. */
  nextCursor: string | null;
}
