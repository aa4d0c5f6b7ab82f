import type {
  Check,
  Constraint,
  ForeignKey,
  Key,
  ReferentialAction,
  Table,
} from '@nx-schema/model';
import { flag } from '../../flag';
import { chosenName } from './invented-names';
import type { ConstraintRow } from './rows';

const ACTIONS: Record<string, ReferentialAction> = {
  r: 'restrict',
  c: 'cascade',
  n: 'set null',
  d: 'set default',
};

type Constraints = Pick<
  Table,
  'primaryKey' | 'uniqueConstraints' | 'foreignKeys' | 'checks' | 'exclusions'
>;

/** @param owners The table's name, and those of its ancestors, whose checks it inherits. */
export function constraintsOf(
  rows: ConstraintRow[],
  owners: string[],
): Constraints {
  const [table = ''] = owners;
  const ofKind = (kind: string): ConstraintRow[] =>
    rows.filter((row) => row.kind === kind);
  const exclusions = ofKind('x').map((row) => ({
    ...constraintOf(
      row,
      chosenName(row.name, table, row.indexColumns ?? [], 'excl'),
    ),
    definition: row.definition ?? '',
  }));
  return {
    primaryKey: ofKind('p').map((row) => keyOf(row, table, 'pkey'))[0],
    uniqueConstraints: ofKind('u').map((row) => keyOf(row, table, 'key')),
    foreignKeys: ofKind('f').map((row) => foreignKeyOf(row, table)),
    checks: ofKind('c').map((row) => checkOf(row, owners)),
    exclusions: exclusions.length > 0 ? exclusions : undefined,
  };
}

export function checkOf(row: ConstraintRow, owners: string[]): Check {
  const columns = row.columns ?? [];
  const chosen = owners.every((owner) =>
    chosenName(row.name, owner, columns.length === 1 ? columns : [], 'check'),
  );
  return Object.assign(constraintOf(row, chosen ? row.name : undefined), {
    expression: row.expression ?? '',
    columns,
  });
}

function keyOf(row: ConstraintRow, table: string, suffix: string): Key {
  const name = chosenName(row.name, table, row.indexColumns ?? [], suffix);
  return Object.assign(constraintOf(row, name), {
    columns: row.columns ?? [],
    nullsNotDistinct: flag(row.nullsNotDistinct),
  });
}

function foreignKeyOf(row: ConstraintRow, table: string): ForeignKey {
  const name = chosenName(row.name, table, row.columns ?? [], 'fkey');
  return Object.assign(constraintOf(row, name), {
    columns: row.columns ?? [],
    references: {
      schema: row.targetSchema ?? '',
      table: row.targetTable ?? '',
      columns: row.targetColumns ?? [],
    },
    onDelete: ACTIONS[row.onDelete] ?? 'no action',
    onUpdate: ACTIONS[row.onUpdate] ?? 'no action',
  });
}

function constraintOf(
  { deferrable, deferred, validated, comment }: ConstraintRow,
  name: string | undefined,
): Constraint {
  return {
    name,
    deferrable: deferrable ? (deferred ? 'deferred' : 'immediate') : undefined,
    notValidated: flag(!validated),
    comment: comment ?? undefined,
  };
}
