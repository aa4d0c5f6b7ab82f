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
  constraintsOf: (relationId: number) => ConstraintRow[];
  indexesOf: (relationId: number) => IndexRow[];
  triggersOf: (relationId: number) => TriggerRow[];
  sequencesOf: (relationId: number) => SequenceRow[];
}

export function indexCatalog(
  rows: CatalogRows,
  unknownTypes: QualifiedName[],
): Catalog {
  return {
    types: new TypeResolver(
      rows.types,
      lookup(rows.constraints, (row) => row.domainId),
      unknownTypes,
    ),
    columnsOf: lookup(rows.columns, (row) => row.relationId),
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
