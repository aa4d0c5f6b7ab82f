import type { Name } from './cursor';

/** A type as written. */
export interface TypeName extends Name {
  arguments: (number | 'max')[];
}

export type Expression =
  | { kind: 'null' | 'default' }
  | { kind: 'number'; text: string }
  | { kind: 'string'; text: string; unicode: boolean }
  | { kind: 'variable'; name: string }
  | { kind: 'column'; parts: string[] }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'in'; operand: Expression; values: Expression[] }
  | { kind: 'call'; parts: string[]; arguments: Expression[] }
  /** A method or a property of a value, or of a type, as in `geography::Point(…)`. */
  | {
      kind: 'member';
      target: Expression;
      name: string;
      isStatic: boolean;
      arguments?: Expression[];
    }
  | {
      kind: 'convert';
      attempt: boolean;
      /** `IDENTITY(type, start, increment)` in a SELECT … INTO. */
      identity?: boolean;
      type: TypeName;
      operand: Expression;
      style?: Expression;
    }
  | {
      kind: 'case';
      subject?: Expression;
      branches: [when: Expression, then: Expression][];
      otherwise?: Expression;
    }
  | { kind: 'next value'; sequence: Name }
  | { kind: 'subquery'; query: Query };

export type Query =
  | Select
  | { kind: 'set'; operator: string; left: Query; right: Query }
  | With
  | Values;

export interface Select {
  kind: 'select';
  items: SelectItem[];
  into?: Name;
  from: Source[];
  where?: Expression;
  /** ROLLUP, CUBE or GROUPING SETS add rows in which any key can be null. */
  addsTotals?: boolean;
  /** FOR XML or FOR JSON makes one value of all the rows. */
  packing?: 'xml' | 'xml text' | 'json';
}

export interface With {
  kind: 'with';
  tables: { name: string; columns?: string[]; query: Query }[];
  query: Query;
}

export interface Values {
  kind: 'values';
  rows: Expression[][];
}

export type SelectItem =
  | { kind: 'all'; of?: string[] }
  | { kind: 'value'; value: Expression; alias?: string }
  | { kind: 'assignment'; variable: string; value: Expression };

/** Something in a FROM clause. */
export type Source =
  | {
      kind: 'join';
      type: 'inner' | 'left' | 'right' | 'full';
      left: Source;
      right: Source;
    }
  | (Aliased &
      (
        | { kind: 'table'; name: Name }
        | { kind: 'derived'; query: Query }
        /** `declared` is the WITH clause of OPENJSON and the like. */
        | {
            kind: 'function';
            name: Name;
            arguments: Expression[];
            declared?: { name: string; type: TypeName }[];
          }
        | {
            kind: 'pivot';
            source: Source;
            aggregate: Expression;
            key: string[];
            names: string[];
          }
        | {
            kind: 'unpivot';
            source: Source;
            value: string;
            key: string;
            names: string[];
          }
      ));

export interface Aliased {
  alias?: string;
  columns?: string[];
}
