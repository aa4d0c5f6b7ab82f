import { columnNamed } from '../../soft-delete';

import type { Rule } from '../rule';

export const keyColumnMissing: Rule = {
  code: 'key-column-missing',
  severity: 'error',
  reason:
    'A key over a column that is not there cannot be created. In SQL it fails the import already, so this meets models that were edited or built in code.',
  fix: 'Correct the name, or add the column.',

  table: (table) =>
    [table.primaryKey, ...table.uniqueConstraints, ...table.foreignKeys]
      .flatMap((key) => key?.columns ?? [])
      .filter((name) => !columnNamed(table.columns, name))
      .map((name) => ({
        part: name,
        message: `has a key over ${name}, which is not one of its columns.`,
      })),
};
