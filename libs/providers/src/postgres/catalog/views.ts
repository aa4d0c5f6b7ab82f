import {
  keyOf,
  type Column,
  type QualifiedName,
  type Table,
  type View,
} from '@nx-schema/model';
import { traceView } from '../expressions/trace-view';
import type { Catalog } from './catalog';
import { plainColumn } from './columns';
import { indexOf } from './indexes';
import type { RelationRow } from './rows';
import { triggerOf } from './triggers';
import { viewTextOf } from './view-text';

/** The catalog calls every column of a view nullable, so we read the query. */
export function viewsOf(
  relations: RelationRow[],
  tables: Table[],
  catalog: Catalog,
): View[] {
  const rows = new Map(
    relations
      .filter(({ definition }) => definition !== null)
      .map((row) => [keyOf(row), row]),
  );
  const known = new Map(tables.map((table) => [keyOf(table), table.columns]));

  const columnsOf = (name: QualifiedName): Column[] | undefined => {
    const row = rows.get(keyOf(name));
    if (row && !known.has(keyOf(row))) {
      const columns = catalog
        .columnsOf(row.id)
        .map((column) => plainColumn(column, catalog));
      // Replacing a view can make it read itself; it then meets these.
      known.set(keyOf(row), columns);
      known.set(keyOf(row), refine(columns, row.definition ?? '', columnsOf));
    }
    return known.get(keyOf(name));
  };

  return [...rows.values()].map((row) => ({
    schema: row.schema,
    name: row.name,
    materialized: row.kind === 'm',
    columns: columnsOf(row) ?? [],
    definition: viewTextOf(row.definition ?? ''),
    indexes: catalog
      .indexesOf(row.id)
      .map((index) => indexOf(index, row.name, catalog)),
    triggers: catalog.triggersOf(row.id).map(triggerOf),
    comment: row.comment ?? undefined,
  }));
}

function refine(
  columns: Column[],
  definition: string,
  columnsOf: (name: QualifiedName) => Column[] | undefined,
): Column[] {
  const traces = traceView(definition, columnsOf);
  if (traces?.length !== columns.length) return columns;
  return columns.map((column, index) => {
    const { nullable = true, origin } = traces[index] ?? {};
    // The catalog forgets an array's dimensions, and never knew the CHECK list.
    return origin?.type === column.type
      ? {
          ...column,
          nullable,
          dataType: origin.dataType,
          allowedValues: origin.allowedValues,
        }
      : { ...column, nullable };
  });
}
