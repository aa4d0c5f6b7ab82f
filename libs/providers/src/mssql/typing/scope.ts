import { named, sameName } from '../catalog/catalog';
import type { Name } from '../syntax/cursor';
import type { TypeName } from '../syntax/query-ast';
import type { SqlType } from './sql-type';
import type { Output, Shape, Value } from './value';

/** What typing needs to know of the database. */
export interface Objects {
  type(name: TypeName, defaultLength: number): SqlType | undefined;
  /** A table's, a view's or a table function's columns. */
  shape(name: Name, home: string): Shape | undefined;
  tableType(name: Name): Shape | undefined;
  /** What a scalar function or a sequence gives. */
  value(name: Name, home: string): Value | undefined;
}

export interface Range extends Shape {
  alias: string;
  schema?: string;
}

export interface Scope {
  objects: Objects;
  /** The schema of the view or routine, which unqualified names look in first. */
  home: string;
  /** The values become columns of a table, which take nulls wherever the server is unsure. */
  isStored?: boolean;
  /** The FROM clause of each enclosing query, the nearest first. */
  ranges: Range[][];
  /** Common tables, temporary tables and table variables, by name in lower case. */
  tables: Map<string, Shape>;
  variables: Map<string, SqlType | undefined>;
}

export function emptyScope(objects: Objects, home: string): Scope {
  return { objects, home, ranges: [], tables: new Map(), variables: new Map() };
}

export function rangesNamed(ranges: Range[], qualifier: string[]): Range[] {
  const [alias, schema] = qualifier.toReversed();
  return ranges.filter(
    (range) =>
      alias === undefined ||
      (sameName(range.alias, alias) &&
        (!schema || !range.schema || sameName(range.schema, schema))),
  );
}

export function findColumn(
  { ranges }: Scope,
  parts: string[],
): Output | undefined {
  for (const level of ranges) {
    const candidates = rangesNamed(level, parts.slice(0, -1));
    const found = named(
      candidates.flatMap(({ outputs }) => outputs),
      parts.at(-1) ?? '',
    );
    // A range whose columns we do not know may hide an outer one of the same name.
    if (found ?? candidates.some(({ incomplete }) => incomplete)) return found;
  }
  return undefined;
}

/** A variable or a parameter. One of a table type is a table. */
export function declareVariable(
  scope: Scope,
  name: string,
  typeName: TypeName | undefined,
): void {
  const shape = typeName && scope.objects.tableType(typeName);
  if (shape) scope.tables.set(name.toLowerCase(), shape);
  else
    scope.variables.set(
      name.toLowerCase(),
      typeName && scope.objects.type(typeName, 1),
    );
}
