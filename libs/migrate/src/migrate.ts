import type { MigrationRule, RuleSet } from '@nx-schema/config';
import {
  CODES,
  compareText,
  fail,
  groupBy,
  reportProgress,
  warning,
  type Diagnostic,
  type Position,
} from '@nx-schema/model';
import { mendExports } from './exports/mend-exports';
import { inverseOf, undoing, type Followed } from './followed';
import { leftoversIn } from './leftovers';
import { mendMembers } from './members/mend-members';
import { composed, isRename, type Operation } from './operations';
import { Round, STAGES, type Outcome } from './round';
import { Sources, type Edit } from './sources';
import { descendantsOf } from './syntax';
import { targetsOf, type Target } from './targets';

export interface MigrationInput {
  workspaceRoot: string;
  /** The oldest first. */
  ruleSets: RuleSet[];
  /** The user's code, by path from the workspace root. */
  files: Map<string, string>;
  /** Files that take the place of those on disk, and are not edited. */
  generated?: Map<string, string>;
  /** The entry files of the generated projects, by what they are imported as. */
  entries?: Record<string, string>;
  /** The keys of the rules that earlier runs have applied. */
  ledger?: ReadonlySet<string>;
  /** Where an earlier run has left the code, from the base that the one rule set has too. */
  followed?: Followed;
}

export interface Finding {
  position: Position;
  rule: MigrationRule;
  message: string;
}

export interface Migration {
  /** The new text of each file that changes. */
  files: Map<string, string>;
  rewritten: Finding[];
  /** What a person has to look at. */
  left: Finding[];
  /** The keys to add to the ledger. */
  applied: string[];
  /** Whether one of those is of a name that still exists, which only the ledger keeps from being applied again. */
  needsLedger: boolean;
  /** The renames that the code has followed from the rules' base. */
  renames: MigrationRule[];
  warnings: Diagnostic[];
}

/** Far more than any chain of names takes. It ends a pair of rules that undo each other. */
const MAX_ROUNDS = 30;

/** Brings code in line with the rules. It writes nothing. */
export function migrate({
  workspaceRoot,
  ruleSets,
  files,
  generated = new Map(),
  entries = {},
  ledger = new Set(),
  followed,
}: MigrationInput): Migration {
  const operations = composed(
    followed ? [undoing(followed), ...ruleSets] : ruleSets,
  );
  const isUndoing = ({ step }: Operation): boolean =>
    followed !== undefined && step === 0;
  const wasApplied = (target: Target): boolean =>
    followed && isRename(target)
      ? target.isContinuation === true
      : ledger.has(target.key);
  const candidates = [...files]
    .filter(mayUse(operations))
    .map(([path]) => path);
  const declarations = [...files.keys()].filter((path) =>
    /\.d\.[cm]?ts$/.test(path),
  );
  const sources = new Sources(
    workspaceRoot,
    new Map([
      ...generated,
      ...[...candidates, ...declarations].map(
        (path) => [path, files.get(path) ?? ''] as const,
      ),
    ]),
    entries,
  );
  const modules = loadModules(sources, operations, [...files.keys()]);
  // A library in the workspace is in its new form already.
  const libraries = [...modules]
    .filter(([name]) => !(name in entries))
    .map(([, path]) => path.replace(/[^/]*$/, ''));
  const paths = candidates.filter(
    (path) =>
      ![...modules.values()].includes(path) &&
      !libraries.some((folder) => folder && path.startsWith(folder)),
  );

  const rewritten: Finding[] = [];
  const findingOf = ({ node, target, reason }: Outcome): Finding => ({
    position: sources.positionOf(node.getSourceFile(), node.getStart()),
    rule: target.rule,
    message: [describe(target), reason, target.rule.note]
      .filter(Boolean)
      .join(' '),
  });
  for (let count = 0; ; count++) {
    const round = new Round(sources);
    const all = targetsOf(round.checker, operations, (name) =>
      round.checker.getSymbolAtLocation(sources.file(modules.get(name) ?? '')),
    );
    const targets = all.filter(
      (target) =>
        target.isReady &&
        !(
          (target.isReused || target.rule.kind === 'changeMember') &&
          wasApplied(target)
        ),
    );
    const nodes = paths.map((path) => descendantsOf(sources.file(path)));
    reportProgress({ step: 'Looking for uses, round', done: count + 1 });
    for (const own of nodes)
      mendExports(
        round,
        own,
        targets.filter(({ reach }) => reach === 'export'),
      );
    if (!round.outcomes.some(({ fix }) => fix))
      mendMembers(
        round,
        nodes.flat(),
        targets.filter(({ reach }) => reach === 'member'),
      );

    const stage = STAGES.find((one) =>
      round.outcomes.some(({ fix }) => fix?.stage === one),
    );
    if (stage && count === MAX_ROUNDS)
      fail(
        CODES.migrationInvalid,
        'The rules never come to an end, as some undo others. Correct them. Nothing was changed.',
      );
    if (stage) {
      const byFile = groupBy(
        round.outcomes.filter(({ fix }) => fix?.stage === stage),
        ({ node }) => node.getSourceFile(),
      );
      const chosen = [...byFile].map(
        ([file, outcomes]) => [file, withoutOverlaps(outcomes)] as const,
      );
      rewritten.push(
        ...chosen.flatMap(([, outcomes]) => outcomes.map(findingOf)),
      );
      for (const [file, outcomes] of chosen)
        sources.apply(
          file,
          outcomes.flatMap(({ fix }) => fix?.edits ?? []),
        );
      continue;
    }

    const left = round.outcomes.map(findingOf);
    const listed = new Set(
      left.map(({ position }) => `${position.file}:${position.line}`),
    );
    for (const path of paths)
      for (const { start, message, target } of leftoversIn(
        sources,
        path,
        targets.filter(isRename),
      )) {
        const position = sources.positionOf(sources.file(path), start);
        if (!listed.has(`${position.file}:${position.line}`))
          left.push({
            position,
            rule: target.rule,
            message: `${describe(target)} This does not compile: ${message}`,
          });
        listed.add(`${position.file}:${position.line}`);
      }
    reportProgress({});
    const applied = targets
      .filter((target) => !isUndoing(target))
      .filter(
        ({ rule }) =>
          rule.confidence !== 'manual' || !/^(rename|move)/.test(rule.kind),
      );
    return {
      files: new Map(
        paths
          .map((path) => [path, sources.file(path).text] as const)
          .filter(([path, text]) => text !== files.get(path)),
      ),
      rewritten: sorted(rewritten),
      left: sorted(left),
      applied: [...new Set(applied.map(({ key }) => key))].filter(
        (key) => !ledger.has(key),
      ),
      needsLedger: applied.some(({ isReused }) => isReused),
      renames: [
        // Where the rest of the way is a guess, the code has stayed.
        ...(followed?.rules ?? []).filter(({ id }) =>
          all.some(
            (target) =>
              isUndoing(target) &&
              target.rule.id === id &&
              target.rule.confidence === 'manual',
          ),
        ),
        ...ruleSets
          .flatMap(({ rules }) => rules)
          .filter(
            (rule) =>
              rule.confidence !== 'manual' && inverseOf(rule).length > 0,
          ),
      ],
      warnings: unreadyIn(all.filter((target) => !isUndoing(target))),
    };
  }
}

/** Only to spare the checker: a file that holds no name of any rule has no use of one. */
function mayUse(operations: Operation[]): (file: [string, string]) => boolean {
  if (
    operations.some(
      ({ rule, from }) =>
        rule.kind === 'addRequiredMember' || from.length === 0,
    )
  )
    return () => true;
  const names = [
    ...new Set(
      operations.flatMap(({ from }) =>
        from.at(-1) === '.ctor' ? from.slice(-2, -1) : from.slice(-1),
      ),
    ),
  ];
  return ([, text]) => names.some((name) => text.includes(name));
}

function loadModules(
  sources: Sources,
  operations: Operation[],
  importers: string[],
): Map<string, string> {
  const samples = [
    ...groupBy(importers, (path) =>
      path.split('/').slice(0, 3).join('/'),
    ).values(),
  ].flatMap(([first]) => first ?? []);
  return new Map(
    [...new Set(operations.map(({ module }) => module))].map((name) => [
      name,
      sources.load(name, samples) ??
        fail(
          CODES.migrationInvalid,
          `The rules are about ${JSON.stringify(name)}, whose types cannot be found. Install its new version, or correct "library" or "module".`,
        ),
    ]),
  );
}

/** What is left out comes up again in the next round. */
function withoutOverlaps(outcomes: Outcome[]): Outcome[] {
  const taken: Edit[] = [];
  return outcomes.filter(({ fix: { edits = [] } = {} }) => {
    const clashes = edits.some((edit) =>
      taken.some(
        ({ start, end }) =>
          (edit.start < end && start < edit.end) || edit.start === start,
      ),
    );
    if (!clashes) taken.push(...edits);
    return !clashes;
  });
}

function describe(target: Target): string {
  const { from, to, rule } = target;
  const name = from.join('.');
  if (rule.kind === 'addRequiredMember') return `${name} has to be given now.`;
  if (rule.kind === 'splitMethod')
    return `${name} is now ${rule.newMethodNames.join(' and ')}.`;
  if (from.at(-1) === '.ctor')
    return `This constructor of ${from.slice(0, -1).join('.')} is gone.`;
  if (!to) return `${name} is gone.`;
  return name === to.join('.')
    ? `${name} has changed.`
    : `${name} is now ${to.join('.')}.`;
}

function unreadyIn(targets: Target[]): Diagnostic[] {
  return [...groupBy(targets, ({ key }) => key).values()].flatMap((own) => {
    const [first] = own;
    if (
      !first?.to ||
      first.rule.confidence === 'manual' ||
      own.some(({ isReady }) => isReady)
    )
      return [];
    const message = `The rule ${JSON.stringify(first.rule.id)} is not applied, as ${first.module} has no ${first.to.join('.')}. Correct it, or bring that module up to date.`;
    return warning(CODES.migrationInvalid, message);
  });
}

function sorted(findings: Finding[]): Finding[] {
  const distinct = new Map(
    findings.map((finding) => [
      JSON.stringify([finding.position, finding.rule.id]),
      finding,
    ]),
  );
  return [...distinct.values()].sort(
    ({ position: a }, { position: b }) =>
      compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
  );
}
