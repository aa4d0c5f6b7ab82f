import { CODES, warning } from '@nx-schema/model';
import { quoteName } from '../quote';
import { causeOf, SQLSTATE } from './failure';
import type { Repair } from './repair';

/** Rows may refer to rows that we did not load. That must not cost a constraint. */
export const giveUpRows: Repair = async (
  { statement, failure },
  { engine, diagnostics, skippedRows },
) => {
  const { code, schema, table } = failure;
  if (skippedRows.size === 0 || !code.startsWith('23')) return undefined;
  const warn = (message: string): void => {
    diagnostics.push(warning(CODES.dataSkipped, message, statement.position));
  };

  if (/^(insert|update|delete|merge|copy|with)\b/.test(statement.opening)) {
    warn(
      `These rows are skipped, as they may need rows that are copied from a file: ${causeOf(failure)}.`,
    );
    return 'skip';
  }
  if (
    code !== SQLSTATE.foreignKeyViolation ||
    !schema ||
    !table ||
    !statement.opening.startsWith('alter table')
  ) {
    return undefined;
  }
  // As a replica, the engine fires neither triggers nor other foreign keys.
  const emptied = await engine.succeeds(
    `SET session_replication_role = replica; DELETE FROM ${quoteName(schema, table)}; RESET session_replication_role`,
  );
  if (!emptied) return undefined;
  warn(
    `The rows of ${schema}.${table} are left out, as they refer to rows that are copied from a file. Its foreign key is kept.`,
  );
  return statement;
};
