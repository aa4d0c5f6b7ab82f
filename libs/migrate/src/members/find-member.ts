import { ts } from 'ts-morph';
import { literalsOf, type Target } from '../targets';
import { expectedTypesOf } from './expected-types';
import type { Site } from './receivers';

/** Whether a type has the member from the target's owner, under its old name or its new one. */
export function holds(
  type: ts.Type,
  { owner, old: [from = ''], now }: Target,
  at?: ts.Node,
): boolean {
  if (!owner || owner.isUnion || type.isUnion()) return false;
  const old = type.getProperty(from);
  if (owner.has(old)) return true;
  // One that is inferred from the very place says nothing of it.
  if (old?.declarations?.some((node) => node !== at?.parent)) return false;
  return now
    ? owner.has(type.getProperty(now[0] ?? ''))
    : !old && owner.isBehind(type);
}

/** The earliest rule that is about this place. */
export function findMember(
  checker: ts.TypeChecker,
  site: Site,
  targets: Target[],
): Target | undefined {
  return (
    targets.find((target) =>
      site.receivers.some((type) => holds(type, target, site.node)),
    ) ?? targets.find((target) => hasItsKeys(checker, site, target))
  );
}

/** For a type that has lost its link to the owner, such as a list of its keys. It counts only where the code could not be right as it is. */
function hasItsKeys(
  checker: ts.TypeChecker,
  { node, receivers, expected }: Site,
  target: Target,
): boolean {
  const {
    owner,
    old: [from = ''],
    now: [to] = [],
  } = target;
  if (!owner) return false;
  if (
    expected &&
    owner.isUnion &&
    expected.some((type) => isOrHolds(type, owner.types))
  )
    return true;
  if (to === undefined) return false;
  const lists = expected
    ? [expected.flatMap(literalsOf)]
    : receivers.flatMap((type) =>
        type.getProperty(to)?.declarations?.length
          ? []
          : [type.getProperties().map(({ name }) => name)],
      );
  return lists.some((keys) => {
    if (keys.length === 0 || !keys.every((key) => owner.keys.has(key)))
      return false;
    if (!target.isReused) return keys.includes(to) && !keys.includes(from);
    // A reused name needs more proof: another argument of the call is of the owner's.
    const call = expected && ts.findAncestor(node, ts.isCallExpression);
    return (call?.arguments ?? []).some((argument) =>
      expectedTypesOf(checker, argument).some((type) => holds(type, target)),
    );
  });
}

function isOrHolds(type: ts.Type, wanted: ts.Type[]): boolean {
  const { origin } = type as { origin?: ts.Type };
  return (
    wanted.includes(type) ||
    (origin?.isUnion() === true &&
      origin.types.some((part) => wanted.includes(part)))
  );
}
