import type { Index, IndexKey } from '@nx-schema/model';
import { flag } from '../../flag';
import type { Catalog } from './catalog';
import { chosenName } from './invented-names';
import type { IndexRow } from './rows';

export function indexOf(row: IndexRow, table: string, catalog: Catalog): Index {
  const names = row.numbers.map((number) =>
    catalog.columnNameOf(row.relationId, number),
  );
  const include = names.slice(row.keyCount).map((name) => name ?? '');
  return {
    name: chosenName(row.name, table, row.labels ?? [], 'idx'),
    unique: row.unique,
    method: row.method,
    keys: names
      .slice(0, row.keyCount)
      .map((column, place) => keyOf(row, column, place)),
    include: include.length > 0 ? include : undefined,
    filter: row.filter ?? undefined,
    nullsNotDistinct: flag(row.nullsNotDistinct),
    comment: row.comment ?? undefined,
  };
}

function keyOf(
  { options, expressions, operatorClasses }: IndexRow,
  column: string | undefined,
  place: number,
): IndexKey {
  const descending = ((options[place] ?? 0) & 1) !== 0;
  const nullsFirst = ((options[place] ?? 0) & 2) !== 0;
  return {
    column,
    expression: column === undefined ? expressions?.[place] : undefined,
    descending: flag(descending),
    nulls:
      nullsFirst === descending ? undefined : nullsFirst ? 'first' : 'last',
    operatorClass: operatorClasses?.[place] ?? undefined,
  };
}
