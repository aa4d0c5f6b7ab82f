import type { Column, Typed } from './column';
import type { QualifiedName } from './names';
import type { Check } from './table';

export interface EnumType extends QualifiedName {
  /** In declared order. */
  values: string[];
  comment?: string;
}

export interface Domain extends QualifiedName, Typed {
  nullable: boolean;
  default?: string;
  checks: Check[];
  comment?: string;
}

/** A composite type, or SQL Server's table type. */
export interface CompositeType extends QualifiedName {
  columns: Column[];
  comment?: string;
}

/** A sequence that stands alone; one that a column owns is its `identity`. */
export interface Sequence extends QualifiedName {
  type: string;
  start: string;
  increment: string;
  minimum: string;
  maximum: string;
  cycles: boolean;
  comment?: string;
}

export interface Synonym extends QualifiedName {
  target: QualifiedName & { database?: string };
  comment?: string;
}
