import type { Column, Typed } from './column';
import type { QualifiedName } from './names';

/** Overloads are separate routines of one name. */
export interface Routine extends QualifiedName {
  kind: 'procedure' | 'function' | 'aggregate';
  parameters: Parameter[];
  /** Absent when it returns nothing. */
  result?: RoutineResult;
  language: string;
  volatility?: 'immutable' | 'stable' | 'volatile';
  /** Stands for the body, which may hold credentials. Comments do not count. */
  bodyHash: string;
  comment?: string;
}

export interface Parameter extends Typed {
  name?: string;
  mode: 'in' | 'out' | 'inout' | 'variadic';
  default?: string;
}

export type RoutineResult = ScalarResult | RowResult | TriggerResult;

export interface ScalarResult extends Typed {
  kind: 'scalar';
  /** It returns any number of values. */
  set: boolean;
}

export interface RowResult {
  kind: 'row';
  /** It returns any number of rows. */
  set: boolean;
  columns: Column[];
  /** The table, view or composite type whose rows these are. */
  rowType?: QualifiedName;
}

export interface TriggerResult {
  kind: 'trigger';
}
