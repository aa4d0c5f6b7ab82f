import type { Relation } from '@nx-schema/analysis';
import type { Generation, Operation } from '@nx-schema/config';
import type {
  Column,
  Diagnostic,
  EnumType,
  ProviderName,
  Routine,
  Table,
  View,
} from '@nx-schema/model';

/** Every generated name, decided once, so that the layers agree on them. */
export interface Plan {
  provider: ProviderName;
  generation: Generation;
  /** Those that hold something to generate, the default one first. */
  schemas: SchemaPlan[];
  /** By `keyOf` the type. */
  enums: ReadonlyMap<string, EnumPlan>;
  customExports: CustomExport[];
  warnings: Diagnostic[];
  /** Those that matter only where there is an API. */
  apiWarnings: Diagnostic[];
}

export interface SchemaPlan {
  name: string;
  folder: string;
  /** Absent for the default schema, whose objects are exported by name. */
  namespace?: Namespace;
  entities: Entity[];
  enums: EnumPlan[];
  routines: RoutinePlan[];
}

export interface Namespace {
  /** The name of its export. */
  name: string;
  /** Its property among the repositories. */
  accessor: string;
}

export interface EnumPlan {
  source: EnumType;
  schema: SchemaPlan;
  name: string;
}

/** A table or a view. */
export interface Entity {
  source: Table | View;
  isView: boolean;
  /** A view, or a history table, which only the engine writes. */
  readOnly: boolean;
  schema: SchemaPlan;
  names: EntityNames;
  /** Its file in every layer, without the extension. */
  file: string;
  /** Its property among the repositories. */
  accessor: string;
  route: string;
  properties: Property[];
  /** Empty where there is none, which leaves its repository no way to write. */
  key: Property[];
  /** The unique keys beside the primary one. */
  finders: { name: string; properties: Property[] }[];
  relations: RelationPlan[];
  hasFlatModel: boolean;
  lifetime?: Lifetime;
  /** What the API offers. With none, it leaves the table out. */
  operations: Operation[];
}

export interface RelationPlan {
  name: string;
  relation: Relation;
  target: Entity;
  /** The table in between, for a many-to-many relation. */
  junction?: Entity;
}

export interface EntityNames {
  row: string;
  /** The interface of its values. It is `row` itself, unless that is a class. */
  fields: string;
  insert: string;
  update: string;
  relations: string;
  /** The table as Kysely sees it. */
  columns: string;
  /** The map from properties to columns. */
  columnNames: string;
  /** The interface, and the class that implements it. */
  repository: string;
  sqlRepository: string;
  endpoint: string;
  resource: string;
  /** These are present where a setting asks for them. */
  base?: string;
  brand?: string;
  jsonSchemas?: string;
  rowSchema?: string;
  insertSchema?: string;
  updateSchema?: string;
}

/** A column, a parameter or a result under its name in the code. */
export interface Member {
  name: string;
  column: Column;
  /** The API never gives it. */
  isHidden?: boolean;
  override?: Override;
  lifetime?: Lifetime;
}

/** The type that the config chose for one value of a column. */
export interface Override {
  /** Absent where it is only branded. */
  type?: string;
  /** It is none that we know. */
  isCustom?: boolean;
  /** The custom exports that stand for the first name in `type`, and that convert to it. */
  imported?: string;
  conversion?: string;
  /** The table whose key it is. */
  brand?: Entity;
}

/** A type or a conversion that the entities pass on to the other layers. */
export interface CustomExport {
  kind: 'type' | 'value';
  name: string;
  original: string;
  /** Absent for our own. */
  module?: string;
}

/** Why repositories write a column by themselves. */
export type Role =
  | 'token'
  | 'createdAt'
  | 'createdBy'
  | 'updatedAt'
  | 'updatedBy'
  | 'deletedAt'
  | 'active';

export interface Property extends Member {
  /** Only the database writes it. */
  isGenerated: boolean;
  /** Whether an insert must give it, may give it, or cannot. */
  insert: 'required' | 'optional' | 'never';
  update: boolean;
  role?: Role;
  /** No request may set it. */
  isReadOnly?: boolean;
}

export interface RoutinePlan {
  source: Routine;
  name: string;
  /** What the names of its types start with. */
  typeName: string;
  /** Present where the API exposes it. */
  route?: string;
  returns: 'nothing' | 'value' | 'values' | 'row' | 'rows' | 'outcome';
  parameters: ParameterPlan[];
  /** A function's columns, or a procedure's result sets. Absent where they are not known. */
  results?: Member[][];
  /** Where they are not known, the names in lower case that the API drops from them. */
  withheld?: string[];
  lifetime?: Lifetime;
}

export interface ParameterPlan extends Member {
  mode?: 'out' | 'inout' | 'variadic';
  hasDefault: boolean;
  /** The columns of a table-valued one. */
  rows?: Member[];
}

/** Present on what only some of the versions have: the one that brought it, and the one that removed it. */
export interface Lifetime {
  since?: string;
  until?: string;
}
