import type { Identity, Literal } from '@nx-schema/model';
import type { SqlType } from './sql-type';

/** What is known of an expression. */
export interface Value {
  /** Absent where it cannot be told. */
  type?: SqlType;
  nullable: boolean;
  /** A bare NULL, which takes the type of whatever it meets. */
  isNull?: boolean;
  /** An integer literal's own digits, which count in decimal arithmetic. */
  digits?: number;
  allowedValues?: Literal[];
  /** What `SELECT … INTO` carries over from a lone table. */
  identity?: Identity;
}

export interface Output extends Value {
  /** Empty for a column with no name. */
  name: string;
}

/** The columns of a table or a query. */
export interface Shape {
  outputs: (Output & { hidden?: true })[];
  /** There are more, which a `*` took from something that we do not know. */
  incomplete?: boolean;
}

export const UNKNOWN: Value = { nullable: true };
export const UNKNOWN_SHAPE: Shape = { outputs: [], incomplete: true };
