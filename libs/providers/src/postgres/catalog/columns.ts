import type { Column, Identity, Literal } from '@nx-schema/model';
import { allowedValuesIn } from '../expressions/allowed-values';
import type { Catalog } from './catalog';
import type { ColumnRow, ConstraintRow, SequenceRow } from './rows';
import type { ResolvedType } from './type-resolver';

/** The columns of a table. */
export function tableColumns(relationId: number, catalog: Catalog): Column[] {
  const constraints = catalog
    .constraintsOf(relationId)
    .filter(({ kind }) => kind === 'c' || kind === 'n');
  const sequences = catalog.sequencesOf(relationId);
  return catalog.columnsOf(relationId).map((row) => {
    const type = catalog.types.resolve(
      row.typeId,
      row.spelling,
      row.dimensions ?? 0,
    );
    const own = constraints.filter(({ columns }) =>
      columns?.includes(row.name),
    );
    const mayHoldOldNulls = own.some(({ kind }) => kind === 'n');
    const identity = identityOf(row, sequences);
    const expression = row.default ?? type.default;
    return {
      name: row.name,
      type: type.typed.type,
      dataType: type.typed.dataType,
      domain: type.typed.domain,
      collation: row.collation ?? undefined,
      comment: row.comment ?? undefined,
      nullable: !(row.notNull && !mayHoldOldNulls) && !type.notNull,
      default: identity || row.generated ? undefined : expression,
      identity,
      generated: row.generated
        ? { expression: expression ?? '', stored: row.generated === 's' }
        : undefined,
      allowedValues: allowedValuesOf(row, type, own),
    };
  });
}

/** A column of a view or a composite type, which no constraint binds. */
export function plainColumn(row: ColumnRow, { types }: Catalog): Column {
  return {
    name: row.name,
    ...types.resolve(row.typeId, row.spelling, row.dimensions ?? 0).typed,
    nullable: true,
    collation: row.collation ?? undefined,
    comment: row.comment ?? undefined,
  };
}

/** Whether the column's values come from this sequence, which it owns. */
export function drawsFrom(column: ColumnRow, sequence: SequenceRow): boolean {
  return (
    sequence.ownerColumn === column.number &&
    (column.identity !== null || column.default === sequence.nextValue)
  );
}

function identityOf(
  row: ColumnRow,
  sequences: SequenceRow[],
): Identity | undefined {
  const sequence = sequences.find((candidate) => drawsFrom(row, candidate));
  if (!sequence) return undefined;
  const generation =
    row.identity === 'a'
      ? 'always'
      : row.identity === 'd'
        ? 'by default'
        : 'serial';
  return { generation, start: sequence.start, increment: sequence.increment };
}

function allowedValuesOf(
  row: ColumnRow,
  { typed, checks }: ResolvedType,
  constraints: ConstraintRow[],
): Literal[] | undefined {
  if (row.looseEquality || constraints.length + checks.length === 0)
    return undefined;
  const binding = constraints.flatMap(({ validated, noInherit, expression }) =>
    validated && !noInherit && expression ? [expression] : [],
  );
  const lists = [
    // Sorted, so that the order of statements cannot change that of the values.
    ...binding
      .sort()
      .map((expression) =>
        allowedValuesIn(expression, row.name, typed.dataType),
      ),
    ...[...checks]
      .sort()
      .map((expression) =>
        allowedValuesIn(expression, 'value', typed.dataType),
      ),
  ].filter((values) => values !== undefined);
  const allowed = lists[0]?.filter((value) =>
    lists.every((values) => values.includes(value)),
  );
  return allowed?.length ? allowed : undefined;
}
