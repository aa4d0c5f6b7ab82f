import type { Change, DiffReport, Use } from '@nx-schema/analysis';
import { displayName } from '@nx-schema/model';
import { planMigration, renderAll } from '../migration/plan-migration';
import type { Project, Stack } from '../workspace/schema-projects';
import type { Comparison } from './compare';

/** Each breaking change with the lines that still use what it changes. */
export async function withUses(
  workspaceRoot: string,
  projects: Project[],
  stacks: Stack[],
  { diff, derived, ruleSet, rendering }: Comparison,
): Promise<DiffReport['changes']> {
  if (derived.length === 0) return diff.changes;
  const generated = await renderAll(workspaceRoot, stacks, rendering);
  const { migration } = await planMigration(
    workspaceRoot,
    [{ base: ruleSet.base, rules: derived.map(({ rule }) => rule) }],
    { generated, databases: [] },
  );
  const subjects = new Map(
    derived.map(({ rule, subjects: own }) => [rule.id, own]),
  );
  const owners = projects.toSorted((a, b) => b.root.length - a.root.length);
  const uses = new Map<string, Use[]>();
  for (const finding of [...migration.rewritten, ...migration.left]) {
    const { position, rule } = finding;
    const project = owners.find(
      ({ root }) => root === '.' || position.file.startsWith(`${root}/`),
    )?.name;
    for (const subject of subjects.get(rule.id) ?? [])
      uses.set(subject, [
        ...(uses.get(subject) ?? []),
        {
          project,
          ...position,
          isFixable: migration.rewritten.includes(finding),
        },
      ]);
  }
  const usesOf = (change: Change): Use[] =>
    (
      uses.get([displayName(change), change.part].filter(Boolean).join('.')) ??
      []
    ).sort((a, b) =>
      a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
    );
  return diff.changes.map((change) =>
    change.impacts.length > 0 ? { ...change, uses: usesOf(change) } : change,
  );
}
