import { groupBy } from '@nx-schema/model';
import { ts } from 'ts-morph';
import { mendCall } from '../calls/mend-call';
import { tablesBehind } from '../kysely/rows';
import { mendQueryString } from '../kysely/strings';
import { isRename } from '../operations';
import type { Round } from '../round';
import { resolved, type Target } from '../targets';
import { expectedTypesOf } from './expected-types';
import { findMember } from './find-member';
import { siteOf, type NameNode, type Site } from './receivers';
import { followsPath, renameMember } from './rename-member';

/** Members, in all the files at once, as a declaration in one is used in others. */
export function mendMembers(
  round: Round,
  nodes: ts.Node[],
  targets: Target[],
): void {
  const { checker } = round;
  const byName = groupBy(
    targets.filter(({ rule }) => rule.kind !== 'addRequiredMember'),
    ({ old }) => old[0],
  );
  const renames = targets.filter(isRename);
  const undecided: Site[] = [];
  /** The user's own members that get a new name, each with why. */
  const renamed = new Map<ts.Node, Target>();

  for (const node of nodes) {
    if (ts.isStringLiteralLike(node) && mendQueryString(round, node, renames))
      continue;
    const named =
      ts.isIdentifier(node) || ts.isStringLiteralLike(node)
        ? byName.get(node.text)
        : undefined;
    if (!named) continue;
    const own = named.filter((target) => round.concerns(target, node));
    const site = siteOf(checker, node as NameNode);
    if (!site) {
      mendFunctionCall(round, node, own);
      continue;
    }
    const query = tablesBehind(checker, site);
    const placed = {
      ...site,
      receivers: [...site.receivers, ...(query ?? [])],
    };
    const candidates = own.filter(
      (target) => isRename(target) && followsPath(site, target),
    );
    const target = findMember(checker, placed, candidates);
    if (!target) undecided.push(site);
    else if (
      round.settle(
        node,
        target,
        'members',
        conflictAt(site, target) ?? renameMember(site, target),
      ) &&
      site.form !== 'access'
    )
      renamed.set(node.parent, target);
    if (target) continue;
    for (const other of groupBy(
      own.filter((one) => !isRename(one)),
      ({ key }) => key,
    ).values()) {
      const found = findMember(checker, placed, other);
      if (
        found?.rule.kind === 'propertyToMethod' &&
        ts.isQualifiedName(node.parent)
      )
        round.leave(node, found, 'A type cannot call it.');
      else if (found) mendCall(round, site, found);
    }
  }

  for (const site of undecided) {
    const { node, receivers } = site;
    const target = receivers
      .flatMap((type) => type.getProperty(node.text)?.declarations ?? [])
      .map((one) => renamed.get(one))
      .find(Boolean);
    if (target && round.concerns(target, node))
      round.settle(node, target, 'members', renameMember(site, target));
    else doubt(round, site, byName.get(node.text)?.filter(isRename) ?? []);
  }
  listConstructions(round, nodes, targets);
}

/** A literal or a union may also serve a type that keeps the old name. */
function conflictAt(
  { node, form, receivers, holder }: Site,
  { owner }: Target,
): string | undefined {
  const isForeign = (type: ts.Type): boolean => {
    const member = type.isUnion() ? undefined : type.getProperty(node.text);
    const isHomemade = member?.declarations?.every(
      (one) =>
        ts.isObjectLiteralElement(one) &&
        ts.isObjectLiteralExpression(one.parent),
    );
    return (
      member?.declarations !== undefined && !isHomemade && !owner?.has(member)
    );
  };
  const isShared =
    form === 'access' ||
    form === 'binding' ||
    (form === 'key' &&
      holder !== undefined &&
      ts.isVariableDeclaration(holder.parent));
  return isShared && receivers.some(isForeign)
    ? `This is also of a type that keeps "${node.text}".`
    : undefined;
}

/** Where a cast hides what a value is, but it is known all the same. */
function doubt(round: Round, site: Site, targets: Target[]): void {
  let value = site.holder;
  if (site.form !== 'access' || !value) return;
  while (ts.isParenthesizedExpression(value) || ts.isAsExpression(value))
    value = value.expression;
  const isLoose = site.receivers.some(
    (type) => type.flags & ts.TypeFlags.Any || type.getStringIndexType(),
  );
  const receivers =
    isLoose && value !== site.holder
      ? [round.checker.getTypeAtLocation(value).getNonNullableType()]
      : [];
  const target = findMember(
    round.checker,
    { ...site, receivers },
    targets.filter((one) => round.concerns(one, site.node)),
  );
  if (target) round.leave(site.node, target, 'A cast hides its type.');
}

/** A function that is imported by itself is a member of its module. */
function mendFunctionCall(
  round: Round,
  node: ts.Node,
  targets: Target[],
): void {
  if (
    !ts.isCallExpression(node.parent) ||
    node.parent.expression !== node ||
    !ts.isIdentifier(node)
  )
    return;
  const symbol = resolved(
    round.checker,
    round.checker.getSymbolAtLocation(node),
  );
  for (const target of targets)
    if (!isRename(target) && target.owner?.has(symbol))
      mendCall(round, { node, form: 'access', receivers: [] }, target);
}

/** Object literals that lack a member which they now need, and calls of a constructor that is gone. */
function listConstructions(
  round: Round,
  nodes: ts.Node[],
  targets: Target[],
): void {
  const { checker } = round;
  const needs = targets.filter(({ rule }) => rule.kind === 'addRequiredMember');
  for (const node of needs.length > 0
    ? nodes.filter(ts.isObjectLiteralExpression)
    : []) {
    const types = expectedTypesOf(checker, node).filter(
      (type) =>
        !type.isUnion() &&
        type.getProperties().length > 0 &&
        !checker.isArrayType(type),
    );
    for (const target of needs) {
      const [name = ''] = target.old;
      const isNeeded = (type: ts.Type): boolean => {
        const member = type.getProperty(name);
        return (
          member !== undefined &&
          target.owner?.has(member) === true &&
          !(member.flags & ts.SymbolFlags.Optional)
        );
      };
      const isSpread =
        ts.isSpreadAssignment(node.parent) ||
        ts.isVariableDeclaration(node.parent)
          ? checker.getContextualType(node) === undefined
          : false;
      if (
        !isSpread &&
        types.length > 0 &&
        types.every(isNeeded) &&
        !checker.getTypeAtLocation(node).getProperty(name)
      )
        round.leave(node, target);
    }
  }
  for (const target of targets.filter(({ old }) => old[0] === '.ctor'))
    for (const node of nodes.filter(ts.isNewExpression))
      if (
        target.owner?.types.includes(checker.getTypeAtLocation(node.expression))
      )
        round.leave(node, target);
}
