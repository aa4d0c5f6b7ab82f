import type { MigrationRule, RuleSet } from '@nx-schema/config';
import { fingerprint } from '@nx-schema/model';

type Path = string[];

/** What a rule asks of one export or one member, in the names of the latest version. */
export interface Operation {
  rule: MigrationRule;
  /** What the ledger knows its rule by. */
  key: string;
  module: string;
  /** An `export` is reached through an import, and a `member` through a value or a type. */
  reach: 'export' | 'member';
  /** From the module, so a member's path starts with its owner's. */
  from: Path;
  /** Absent where nothing takes its place. It equals `from` where only the use has to change. */
  to?: Path;
  /** The place of its rule set. */
  step: number;
  /** An earlier operation ends where this one starts. */
  isContinuation?: boolean;
}

function ledgerKeyOf(rule: MigrationRule, { library }: RuleSet): string {
  return `${rule.id}@${fingerprint([JSON.stringify([{ ...rule, note: undefined, confidence: undefined }, library])]).slice(0, 8)}`;
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((name, index) => path[index] === name);
}

export function isSamePath(a: Path, b: Path | undefined): boolean {
  return a.length === b?.length && startsWith(a, b);
}

const pathOf = (name: string): Path => name.split('.').filter(Boolean);

function operationsOf(
  rule: MigrationRule,
  set: RuleSet,
  step: number,
): Operation[] {
  const shared = {
    rule,
    key: ledgerKeyOf(rule, set),
    module: rule.module ?? set.library ?? '',
    step,
  };
  const exported = (from: string, to?: string): Operation[] => [
    {
      ...shared,
      reach: 'export',
      from: pathOf(from),
      to: to === undefined ? to : pathOf(to),
    },
  ];
  const member = (from: string, to?: string): Operation[] => {
    const owners =
      'typeName' in rule
        ? [rule, ...('alsoOn' in rule ? (rule.alsoOn ?? []) : [])]
        : [];
    return owners.map(({ module = shared.module, typeName }) => ({
      ...shared,
      module,
      reach: 'member',
      from: [...pathOf(typeName), from],
      to: to === undefined ? to : [...pathOf(typeName), to],
    }));
  };
  switch (rule.kind) {
    case 'renameType':
      return exported(rule.oldName, rule.newName);
    case 'renameNamespace':
      return exported(rule.oldNamespace, rule.newNamespace);
    case 'changeTypeReference':
      return exported(rule.oldType, rule.newType);
    case 'removeType':
      return exported(rule.typeName);
    case 'moveMember':
      return exported(
        `${rule.oldTypeName}.${rule.memberName}`,
        `${rule.newTypeName}.${rule.newMemberName ?? rule.memberName}`,
      ).flatMap((operation) => [
        operation,
        { ...operation, reach: 'member' as const },
      ]);
    case 'renameMember':
      return member(rule.oldMemberName, rule.newMemberName);
    case 'removeMember':
      return member(rule.memberName);
    case 'changeMember':
    case 'addRequiredMember':
      return member(rule.memberName, rule.memberName);
    case 'propertyToMethod':
      return member(rule.oldPropertyName, rule.newMethodName);
    case 'splitMethod':
      return member(rule.oldMethodName, rule.newMethodNames[0]);
    default:
      return member(rule.methodName, rule.methodName);
  }
}

export function isRename({ rule }: Operation): boolean {
  return /^(rename|move|remove)|Reference$/.test(rule.kind);
}

/** Carries each rule through those after it, so that code of any age goes straight to the latest names. */
export function composed(sets: RuleSet[]): Operation[] {
  const done: Operation[] = [];
  for (const [step, set] of sets.entries()) {
    const own = set.rules.flatMap((rule) => operationsOf(rule, set, step));
    const renames = own.filter(isRename);
    const exports = renames.filter(
      ({ reach, rule }) => reach === 'export' && rule.kind !== 'moveMember',
    );
    const follow = (
      operation: Operation,
      path: Path,
      among: Operation[],
    ): Operation | undefined =>
      among
        .filter(
          ({ module, from }) =>
            module === operation.module && startsWith(path, from),
        )
        .sort((a, b) => b.from.length - a.from.length)[0];
    const moved = (path: Path, by: Operation | undefined): Path | undefined =>
      by ? by.to && [...by.to, ...path.slice(by.from.length)] : path;
    const moveOwner = (operation: Operation): void => {
      operation.from =
        moved(
          operation.from,
          follow(operation, operation.from.slice(0, -1), exports),
        ) ?? operation.from;
      operation.to &&= moved(
        operation.to,
        follow(operation, operation.to.slice(0, -1), exports),
      );
    };

    // Whoever writes a rule by hand may call a type by its old name.
    for (const operation of own)
      if (
        operation.reach === 'member' &&
        !exports.some(
          ({ to, module }) =>
            to?.length &&
            module === operation.module &&
            startsWith(operation.from, to),
        )
      )
        moveOwner(operation);
    for (const operation of done) {
      if (operation.reach === 'member') moveOwner(operation);
      const later =
        operation.to &&
        follow(
          operation,
          operation.to,
          renames.filter(({ reach }) => reach === operation.reach),
        );
      if (!later || !operation.to) continue;
      if (isSamePath(later.from, operation.to)) later.isContinuation = true;
      if (isSamePath(operation.from, operation.to) && !isRename(operation))
        operation.from = moved(operation.from, later) ?? operation.from;
      // Half of the way would be a name that is gone too.
      else if (later.rule.confidence === 'manual')
        operation.rule = {
          ...operation.rule,
          confidence: 'manual',
          note: later.rule.note,
        };
      operation.to = moved(operation.to, later);
    }
    done.push(...own);
  }
  return done.filter(
    (operation) =>
      !isRename(operation) || !isSamePath(operation.from, operation.to),
  );
}
