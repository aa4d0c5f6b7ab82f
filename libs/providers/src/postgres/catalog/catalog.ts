import { groupBy, type QualifiedName } from '@nx-schema/model';
import type {
  CatalogRows,
  ColumnRow,
  ConstraintRow,
  IndexRow,
  SequenceRow,
  TriggerRow,
} from './rows';
import { TypeResolver } from './type-resolver';

/** The catalog's rows, found by the relation that they belong to. */
export interface Catalog {
  types: TypeResolver;
  columnsOf: (relationId: number) => ColumnRow[];
  columnNameOf: (relationId: number, number: number) => string | undefined;
  constraintsOf: (relationId: number) => ConstraintRow[];
  indexesOf: (relationId: number) => IndexRow[];
  triggersOf: (relationId: number) => TriggerRow[];
  sequencesOf: (relationId: number) => SequenceRow[];
}

export function indexCatalog(
  rows: CatalogRows,
  unknownTypes: QualifiedName[],
): Catalog {
  const columns = groupBy(rows.columns, (row) => row.relationId);
  for (const own of columns.values()) own.sort((a, b) => a.number - b.number);
  const columnNameOf: Catalog['columnNameOf'] = (relationId, number) =>
    columns.get(relationId)?.find((column) => column.number === number)?.name;
  const namesOf = (
    relationId: number,
    numbers: number[] | null,
  ): string[] | undefined =>
    // A check over the whole row, or over a system column, has a number that no column has.
    numbers
      ?.map((number) => columnNameOf(relationId, number))
      .filter((name) => name !== undefined);
  for (const row of rows.constraints) {
    row.columns = namesOf(row.relationId, row.numbers);
    row.targetColumns ??= namesOf(row.targetId, row.targetNumbers);
  }
  return {
    types: new TypeResolver(
      rows.types,
      lookup(rows.constraints, (row) => row.domainId),
      unknownTypes,
    ),
    columnsOf: (relationId) => columns.get(relationId) ?? [],
    columnNameOf,
    constraintsOf: lookup(rows.constraints, (row) => row.relationId),
    indexesOf: lookup(rows.indexes, (row) => row.relationId),
    triggersOf: lookup(rows.triggers, (row) => row.relationId),
    sequencesOf: lookup(rows.sequences, (row) => row.ownerId),
  };
}

export function lookup<Row>(
  rows: Row[],
  idOf: (row: Row) => number | null | undefined,
): (id: number) => Row[] {
  const groups = groupBy(rows, idOf);
  return (id) => groups.get(id) ?? [];
}
