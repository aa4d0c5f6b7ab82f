import { type Column } from '@nx-schema/model';
import { columnNamed } from '../../soft-delete';

import type { Rule } from '../rule';

/** A longer or a wider column of the same kind does no harm. */
function holds(
  { dataType: own, type }: Column,
  { dataType: theirs, type: theirType }: Column,
): boolean {
  if (
    type === theirType ||
    [own.kind, theirs.kind].some(
      (kind) => kind === 'opaque' || kind === 'unknown',
    )
  )
    return true;
  const sizes = ['bits', 'length', 'precision', 'scale'] as const;
  return (
    own.kind === theirs.kind &&
    own.unsigned === theirs.unsigned &&
    own.withTimeZone === theirs.withTimeZone &&
    sizes.every((size) => (own[size] ?? Infinity) >= (theirs[size] ?? Infinity))
  );
}

export const foreignKeyTypeMismatch: Rule = {
  code: 'foreign-key-type-mismatch',
  severity: 'warning',
  reason:
    'A column of another kind, or a narrower one, cannot hold every key that it refers to. A wider one passes.',
  fix: 'Give both columns one type.',
  switch: 'validateForeignKeys',
  table: (table, { tableNamed }) =>
    table.foreignKeys.flatMap(({ columns, references }) =>
      columns.flatMap((name, index) => {
        const own = columnNamed(table.columns, name);
        const theirs = columnNamed(
          tableNamed(references.schema, references.table)?.columns ?? [],
          references.columns[index] ?? '',
        );
        return own && theirs && !holds(own, theirs)
          ? [
              {
                part: name,
                message: `has ${name} as ${own.type}, but ${references.table}.${theirs.name} is ${theirs.type}.`,
              },
            ]
          : [];
      }),
    ),
};
