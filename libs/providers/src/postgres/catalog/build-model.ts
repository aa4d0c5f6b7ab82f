import type { Model, QualifiedName, Sequence } from '@nx-schema/model';
import { indexCatalog, type Catalog } from './catalog';
import { drawsFrom, plainColumn } from './columns';
import { checkOf } from './constraints';
import { routineOf } from './routines';
import type { CatalogRows, SequenceRow, TypeRow } from './rows';
import { tablesOf } from './tables';
import { viewsOf } from './views';

export function buildModel(
  rows: CatalogRows,
  defaultSchema: string,
  unknownTypes: QualifiedName[],
): Model {
  const catalog = indexCatalog(rows, unknownTypes);
  const tables = tablesOf(rows.relations, catalog);
  const relationIds = new Set(rows.relations.map(({ id }) => id));
  const ownTypes = (kind: string): TypeRow[] =>
    rows.types.filter((type) => type.own && type.kind === kind);

  return {
    formatVersion: 1,
    provider: 'postgres',
    defaultSchema,
    schemas: rows.schemas.map(({ name, comment }) => ({
      name,
      comment: comment ?? undefined,
    })),
    tables,
    views: viewsOf(rows.relations, tables, catalog),
    routines: rows.routines.map((row) => routineOf(row, catalog)),
    enums: ownTypes('e').map((type) => ({
      ...headOf(type),
      values: type.labels ?? [],
    })),
    domains: ownTypes('d').map((type) => {
      const base = catalog.types.resolveBase(type);
      return {
        ...headOf(type),
        ...base.typed,
        nullable: !type.notNull && !base.notNull,
        default: type.default ?? undefined,
        checks: catalog.types
          .checksOf(type.id)
          .map((row) => checkOf(row, [type.name])),
      };
    }),
    // Every table and view has a composite type too, which is not one of these.
    compositeTypes: ownTypes('c')
      .filter(({ relationId }) => !relationIds.has(relationId))
      .map((type) => ({
        ...headOf(type),
        columns: catalog
          .columnsOf(type.relationId)
          .map((row) => plainColumn(row, catalog)),
      })),
    sequences: rows.sequences
      .filter((row) => standsAlone(row, catalog))
      .map(sequenceOf),
  };
}

function headOf({
  schema,
  name,
  comment,
}: TypeRow | SequenceRow): QualifiedName & { comment?: string } {
  return { schema, name, comment: comment ?? undefined };
}

function standsAlone(sequence: SequenceRow, catalog: Catalog): boolean {
  return !catalog
    .columnsOf(sequence.ownerId ?? 0)
    .some((column) => drawsFrom(column, sequence));
}

function sequenceOf(row: SequenceRow): Sequence {
  const { type, start, increment, minimum, maximum, cycles } = row;
  return { ...headOf(row), type, start, increment, minimum, maximum, cycles };
}
