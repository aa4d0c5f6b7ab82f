/** What a value is in TypeScript, and so how it travels to and from the database. */
export type Kind =
  | 'boolean'
  | 'integer'
  | 'bigint'
  | 'decimal'
  | 'float'
  | 'string'
  | 'uuid'
  | 'date'
  | 'time'
  | 'timestamp'
  | 'instant'
  | 'binary'
  | 'json'
  | 'unknown';

/** A column, a parameter or a result. */
export interface ValueMap {
  name: string;
  /** The engine's own spelling. */
  type: string;
  kind: Kind;
  /** The number of arrays around the kind. */
  dimensions?: number;
  /** Present where only some versions of the schema have it, as in `came with v2`. */
  lifetime?: string;
  /** Between the kind and the type that the config chose. */
  conversion?: {
    decode(stored: never): unknown;
    encode(value: never): unknown;
  };
}

export interface ColumnMap extends ValueMap {
  nullable?: true;
  /** Which statements take a caller's value. Absent where both do. */
  write?: 'never' | 'insert' | 'update';
  /** It numbers itself, unless it is given a value. */
  identity?: true;
  /** Its default as SQL, where the engine has to be told. */
  default?: string;
  collation?: string;
  /** The database can neither sort nor compare it. */
  incomparable?: true;
}

/** How a row type maps onto a table or a view. All else is by the name of a property. */
export interface TableMap {
  schema: string;
  name: string;
  columns: Readonly<Record<string, ColumnMap>>;
  lifetime?: string;
  /** Present where this is another map less the columns that the database lacks. */
  narrows?: { map: TableMap; missing: TableMap['columns'] };
  /** Makes an instance of the entity's class. */
  create?: ((row: never) => object) | undefined;
  key?: readonly string[];
  /** It changes with every update, so that a stale one can be refused. */
  token?: string;
  audit?: Partial<
    Record<'createdAt' | 'createdBy' | 'updatedAt' | 'updatedBy', string>
  >;
  /** A time that is null while the row is active, or a flag with its two values as SQL. */
  softDelete?: { property: string; flag?: [active: string, inactive: string] };
  /** Triggers may change a row after the statement that wrote it. */
  hasTriggers?: true;
  relations?: Readonly<Record<string, RelationMap>>;
  /** Present for a flat model. */
  flattens?: { map: TableMap; parts: FlatParts };
}

/** Tables are behind functions, as their files import each other. */
export interface RelationMap {
  kind: 'parent' | 'child' | 'children' | 'many-to-many';
  target: () => TableMap;
  /** Our properties, each with its partner in the target, or else in the junction. */
  on: Readonly<Record<string, string>>;
  junction?: () => TableMap;
  /** The junction's properties, each with its partner in the target. */
  onward?: Readonly<Record<string, string>>;
}

/** For each property that a flat model adds, the relation and the parent's property. */
export type FlatParts = Readonly<Record<string, readonly [string, string]>>;

export interface RoutineMap {
  schema: string;
  name: string;
  lifetime?: string;
  /** A function gives one value or row, or any number of them. */
  returns: 'nothing' | 'value' | 'values' | 'row' | 'rows' | 'outcome';
  parameters: Readonly<Record<string, ParameterMap>>;
  /** A function's columns, or a procedure's result sets. Absent where they are not known. */
  results?: readonly Readonly<Record<string, ValueMap>>[];
}

export interface ParameterMap extends ValueMap {
  mode?: 'out' | 'inout' | 'variadic';
  /** It has a default. */
  optional?: true;
  /** Present for a table-valued one. */
  columns?: Readonly<Record<string, ValueMap>>;
}
