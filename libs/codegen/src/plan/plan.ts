import type { Relation } from '@nx-schema/analysis';
import type {
  Column,
  Diagnostic,
  EnumType,
  ProviderName,
  Table,
  View,
} from '@nx-schema/model';

/** Every generated name, decided once, so that the layers agree on them. */
export interface Plan {
  provider: ProviderName;
  /** Those that hold something to generate, the default one first. */
  schemas: SchemaPlan[];
  /** By `keyOf` the type. */
  enums: ReadonlyMap<string, EnumPlan>;
  warnings: Diagnostic[];
}

export interface SchemaPlan {
  name: string;
  folder: string;
  /** Absent for the default schema, whose objects are exported by name. */
  namespace?: Namespace;
  entities: Entity[];
  enums: EnumPlan[];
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
  relations: { name: string; relation: Relation; target: Entity }[];
}

export interface EntityNames {
  row: string;
  insert: string;
  update: string;
  relations: string;
  /** The table as Kysely sees it. */
  columns: string;
  /** The map from properties to columns. */
  columnNames: string;
  repository: string;
  resource: string;
}

export interface Property {
  name: string;
  column: Column;
  /** Whether an insert must give it, may give it, or cannot. */
  write: 'required' | 'optional' | 'never';
}
