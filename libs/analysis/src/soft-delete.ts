import type { Column, Table } from '@nx-schema/model';

export interface SoftDeleteRules {
  deletedAt: string;
  active: string;
  /** A flag counts only on a system-versioned table, whose history tells when it changed. */
  flagNeedsVersioning: boolean;
}

/** How a table marks a deleted row: by a time that is null until then, or by a flag. */
export interface SoftDelete {
  kind: 'time' | 'flag';
  column: Column;
}

export function columnNamed(
  columns: readonly Column[],
  name: string,
): Column | undefined {
  const folded = name.toLowerCase();
  return (
    columns.find((column) => column.name === name) ??
    columns.find(
      (column) =>
        column.name.length === name.length &&
        column.name.toLowerCase() === folded,
    )
  );
}

export function isDated({ dataType }: Column): boolean {
  return (
    (dataType.kind === 'timestamp' || dataType.kind === 'date') &&
    !dataType.arrayDimensions
  );
}

export function softDeleteOf(
  table: Table,
  rules: SoftDeleteRules,
): SoftDelete | undefined {
  if (table.historyOf) return undefined;
  const writable = table.columns.filter(
    ({ generated, maintained }) => !generated && !maintained,
  );
  const time = columnNamed(writable, rules.deletedAt);
  if (time?.nullable && isDated(time)) return { kind: 'time', column: time };
  const flag = columnNamed(writable, rules.active);
  return flag && (table.temporal || !rules.flagNeedsVersioning)
    ? { kind: 'flag', column: flag }
    : undefined;
}

/** The config's values are SQL. For a boolean, its 1 and 0 are put in the engine's words. */
export function flagLiteral(
  { dataType }: Column,
  value: string,
  spell: (value: boolean) => string,
): string {
  return dataType.kind === 'boolean' && /^(0|1|true|false)$/i.test(value)
    ? spell(/^(1|true)$/i.test(value))
    : value;
}
