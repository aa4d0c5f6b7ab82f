import {
  decodeText,
  parseJsonFile,
  type MigrationRule,
  type RuleSet,
} from '@nx-schema/config';
import type { Followed } from '@nx-schema/migrate';
import { CODES, fail, startOf } from '@nx-schema/model';
import { diskReader } from '../workspace/schema-projects';

/** At the workspace root: the rules that have been applied. After a swap, the code itself cannot tell. */
export const LEDGER_FILE = 'schema.migrations.json';

export interface Ledger {
  applied: string[];
  /** The latest for each database. */
  followed: Followed[];
}

export function readLedger(workspaceRoot: string): Ledger {
  const bytes = diskReader(workspaceRoot)(LEDGER_FILE);
  if (!bytes) return { applied: [], followed: [] };
  const {
    formatVersion,
    applied,
    followed = [],
  } = parseJsonFile<Record<string, unknown> | null>(
    decodeText(bytes),
    LEDGER_FILE,
  ).value ?? {};
  if (
    formatVersion === 1 &&
    Array.isArray(applied) &&
    Array.isArray(followed) &&
    followed.every(isFollowed)
  )
    return { applied: applied.map(String), followed };
  return fail(
    CODES.configUnreadable,
    'This is not a record of migrations of format 1. Restore it; after a merge, keep the "applied" of both sides, and your own "followed".',
    startOf(LEDGER_FILE),
  );
}

function isFollowed(value: unknown): value is Followed {
  const { base, rules } = (value ?? {}) as Partial<Followed>;
  return typeof base === 'string' && Array.isArray(rules);
}

/** Rules that lead through several versions have no one base. */
function baseOf([only, ...more]: RuleSet[]): string | undefined {
  return more.length === 0 ? only?.base : undefined;
}

export function followedFrom(
  { followed }: Ledger,
  ruleSets: RuleSet[],
): Followed | undefined {
  return followed.find(({ base }) => base === baseOf(ruleSets));
}

/** The ledger after these rule sets. */
export function extended(
  ledger: Ledger,
  ruleSets: RuleSet[],
  applied: string[],
  rules: MigrationRule[],
): Ledger {
  const databaseOf = (base = ''): string => base.replace(/@[^@]*$/, '');
  const base = baseOf(ruleSets);
  const others = ledger.followed.filter(
    (one) =>
      !ruleSets.some((set) => databaseOf(set.base) === databaseOf(one.base)),
  );
  const isKept = base && (rules.length > 0 || followedFrom(ledger, ruleSets));
  return {
    applied: [...ledger.applied, ...applied],
    followed: isKept ? [...others, { base, rules }] : others,
  };
}

export function ledgerText({ applied, followed }: Ledger): string {
  const lines = (items: unknown[]): string =>
    `[${items
      .map((item) => `\n    ${JSON.stringify(item)}`)
      .sort()
      .join()}\n  ]`;
  return `{\n  "formatVersion": 1,\n  "applied": ${lines([...new Set(applied)])},\n  "followed": ${lines(followed)}\n}\n`;
}
