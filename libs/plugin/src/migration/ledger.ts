import { decodeText } from '@nx-schema/config';
import { CODES, fail, startOf } from '@nx-schema/model';
import { diskReader } from '../workspace/schema-projects';

/** At the workspace root: the rules that have been applied. After a swap, the code itself cannot tell. */
export const LEDGER_FILE = 'schema.migrations.json';

export function readLedger(workspaceRoot: string): Set<string> {
  const bytes = diskReader(workspaceRoot)(LEDGER_FILE);
  try {
    const { formatVersion, applied } = (
      bytes ? JSON.parse(decodeText(bytes)) : { formatVersion: 1, applied: [] }
    ) as Record<string, unknown>;
    if (formatVersion === 1 && Array.isArray(applied))
      return new Set(applied.map(String));
  } catch {
    // It is refused below, like one of another version.
  }
  return fail(
    CODES.configUnreadable,
    'This is not a record of migrations of format 1. Restore it; after a merge, keep the lines of both sides.',
    startOf(LEDGER_FILE),
  );
}

export function ledgerText(keys: Iterable<string>): string {
  return `${JSON.stringify({ formatVersion: 1, applied: [...new Set(keys)].sort() }, null, 2)}\n`;
}
