/** What each query in queries.ts returns. Letters are the catalog's own codes. */
export interface CatalogRows {
  schemas: SchemaRow[];
  types: TypeRow[];
  relations: RelationRow[];
  columns: ColumnRow[];
  constraints: ConstraintRow[];
  indexes: IndexRow[];
  triggers: TriggerRow[];
  sequences: SequenceRow[];
  routines: RoutineRow[];
}

interface Commented {
  comment: string | null;
}

interface Named extends Commented {
  schema: string;
  name: string;
}

export interface SchemaRow extends Commented {
  name: string;
}

export interface TypeRow extends Named {
  id: number;
  /** b base, c composite, d domain, e enum, m multirange, p pseudo, r range. */
  kind: string;
  spelling: string;
  /** It is neither the system's nor an extension's. */
  own: boolean;
  sortable: boolean;
  elementId: number | null;
  relationId: number;
  labels: string[] | null;
  baseId: number;
  baseSpelling: string | null;
  dimensions: number;
  notNull: boolean;
  default: string | null;
}

export interface RelationRow extends Named {
  id: number;
  /** r table, p partitioned, f foreign, v view, m materialized, c composite. */
  kind: string;
  parentIds: number[] | null;
  bound: string | null;
  partitionKey: string | null;
  definition: string | null;
}

export interface ColumnRow extends Commented {
  relationId: number;
  number: number;
  name: string;
  typeId: number;
  spelling: string;
  dimensions: number | null;
  notNull: boolean;
  default: string | null;
  /** a always, d by default. */
  identity: string | null;
  /** s stored, v virtual. */
  generated: string | null;
  collation: string | null;
  /** Strings that differ can be equal under its collation. */
  looseEquality: true | null;
}

export interface ConstraintRow extends Commented {
  relationId: number;
  domainId: number;
  name: string;
  /** p primary, u unique, f foreign, c check, x exclusion, n not null. */
  kind: string;
  numbers: number[] | null;
  /** Filled in from the numbers, which costs the server far more than us. */
  columns: string[] | null | undefined;
  /** The names that the server gave the columns of the index behind it, where its own name may be made of them. */
  indexColumns: string[] | null;
  expression: string | null;
  definition: string | null;
  targetSchema: string | null;
  targetTable: string | null;
  targetId: number;
  targetNumbers: number[] | null;
  /** The server gives them only for an extension's table, whose columns we do not read. */
  targetColumns: string[] | null | undefined;
  onDelete: string;
  onUpdate: string;
  deferrable: boolean;
  deferred: boolean;
  validated: boolean;
  /** Rows of child tables need not satisfy it. */
  noInherit: boolean;
  inherited: boolean;
  nullsNotDistinct: boolean | null;
}

export interface IndexRow extends Commented {
  relationId: number;
  name: string;
  unique: boolean;
  method: string;
  keyCount: number;
  filter: string | null;
  nullsNotDistinct: boolean;
  /** Of its columns, or 0 for an expression. The lists below go with this one. */
  numbers: number[];
  /** Bit 1: descending. Bit 2: nulls first. */
  options: number[];
  /** The index's own names for them, where its name may be made of them. */
  labels: string[] | null;
  expressions: string[] | null;
  operatorClasses: (string | null)[] | null;
}

export interface TriggerRow extends Commented {
  relationId: number;
  name: string;
  flags: number;
  enabled: boolean;
  columns: string[] | null;
  definition: string;
  routineSchema: string;
  routineName: string;
  arguments: string;
}

export interface SequenceRow extends Named {
  type: string;
  start: string;
  increment: string;
  minimum: string;
  maximum: string;
  cycles: boolean;
  /** The default of a column that draws from it. */
  nextValue: string;
  ownerId: number | null;
  ownerColumn: number | null;
}

export interface RoutineRow extends Named {
  /** f function, p procedure, a aggregate, w window. */
  kind: string;
  language: string;
  /** i immutable, s stable, v volatile. */
  volatility: string;
  resultId: number;
  returnsSet: boolean;
  body: string;
  /** Modes: i in, o out, b both, v variadic, t a column of the result. */
  parameters:
    | {
        name: string | null;
        typeId: number;
        mode: string;
        default: string | null;
      }[]
    | null;
}
