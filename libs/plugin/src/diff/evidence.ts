import type { RenameEvidence } from '@nx-schema/analysis';
import { CODES, fail, groupBy, keyOf, type RenameStep } from '@nx-schema/model';
import type { Definition } from '@nx-schema/providers';
import { renamedFiles } from '../git/git';
import type { Side } from './side';

export function parseRenameMap(entries: string[]): [string, string][] {
  return entries.map((entry) => {
    const [, from, to] = /^([^=]+)=([^=]+)$/.exec(entry) ?? [];
    return from && to
      ? [from.trim(), to.trim()]
      : fail(
          CODES.renameInvalid,
          `${JSON.stringify(entry)} is no rename. Write old=new, as in boats.len=length_cm.`,
        );
  });
}

/** What the sources and git have recorded between two sides. */
export function historiesOf(
  workspaceRoot: string,
  from: Side,
  to: Side,
): RenameEvidence['histories'] {
  const isFiles = ({ kind }: Side): boolean =>
    kind !== 'connection' && kind !== 'model';
  const [own, other] = [
    stepsSince(from.renames, to.renames),
    stepsSince(to.renames, from.renames),
  ];
  // Going back in time undoes what the earlier side has more.
  const undone = other
    .filter((step) => step.to.length > 0)
    .toReversed()
    .map((step) => ({ ...step, from: step.to, to: step.from }));
  const files =
    from.commit && (to.commit ?? to.isWorkTree)
      ? renamedFiles(workspaceRoot, from.commit, to.commit)
      : new Map<string, string>();
  const isSince = isFiles(from) && from.kind === to.kind;
  return [
    {
      steps: own.length > 0 ? own : undone,
      isSince: isSince && (own.length > 0 || to.renames.length > 0),
    },
    {
      steps: fileSteps(files, from.definitions, to.definitions),
      isSince: true,
    },
  ];
}

/** The same rename may be made more than once, so each that is known takes away one. */
function stepsSince(known: RenameStep[], all: RenameStep[]): RenameStep[] {
  const left = groupBy(known, (step) => JSON.stringify(step));
  return all.filter((step) => !left.get(JSON.stringify(step))?.pop());
}

/** A file that defines one object takes that object with it. */
function fileSteps(
  files: Map<string, string>,
  before: Definition[],
  after: Definition[],
): RenameStep[] {
  const [old, now] = [before, after].map((all) =>
    groupBy(
      all.filter(({ kind }) => kind !== 'trigger' && kind !== 'sequence'),
      ({ position }) => position.file,
    ),
  );
  const moves = [...files].flatMap(([from, to]) => {
    const [[a, ...more] = [], [b, ...others] = []] = [
      old?.get(from),
      now?.get(to),
    ];
    return a &&
      b?.kind === a.kind &&
      more.length + others.length === 0 &&
      keyOf(a) !== keyOf(b)
      ? { a, b }
      : [];
  });
  // They hold at once, so each goes through a name of its own.
  const step = (from: string[], to: string[]): RenameStep => ({
    evidence: 'git',
    from,
    to,
  });
  return [
    ...moves.map(({ a }, index) =>
      step([a.schema, a.name], [a.schema, `\0${index}`]),
    ),
    ...moves.map(({ a, b }, index) =>
      step([a.schema, `\0${index}`], [b.schema, b.name]),
    ),
  ];
}
