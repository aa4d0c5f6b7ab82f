import type { ts } from 'ts-morph';
import { startsWith } from '../operations';
import type { Round } from '../round';
import { resolved, symbolAt, type Target } from '../targets';

/** The rule for a path from a module, which may be the rule's own or one that passes its exports on. */
export function findExport(
  round: Round,
  targets: Target[],
  module: ts.Symbol | undefined,
  path: string[],
  node: ts.Node,
): Target | undefined {
  const { checker } = round;
  const passesOn = (own: ts.Symbol): boolean => {
    const [sample] = checker
      .getExportsOfModule(own)
      .filter(({ name }) => name !== 'default')
      .slice(-1);
    return (
      module === own ||
      (!!module &&
        !!sample &&
        symbolAt(checker, module, [sample.name]) === resolved(checker, sample))
    );
  };
  return targets
    .filter((target) => {
      const { from, to, moduleSymbol } = target;
      if (!module || !startsWith(path, from) || !round.concerns(target, node))
        return false;
      const old = symbolAt(checker, module, from);
      if (
        old &&
        from.length > 0 &&
        old !== symbolAt(checker, moduleSymbol, from)
      )
        return false;
      if (!to) return passesOn(moduleSymbol);
      // What a whole namespace has become is known only for each thing in it.
      const way =
        from.length === 0 || to.length === 0
          ? [...to, ...path.slice(from.length, from.length + 1)]
          : to;
      if (from.length === 0 && symbolAt(checker, module, path.slice(0, 1)))
        return false;
      const now = way.length > 0 ? symbolAt(checker, module, way) : undefined;
      return now !== undefined && now === symbolAt(checker, moduleSymbol, way);
    })
    .sort((a, b) => b.from.length - a.from.length || a.step - b.step)[0];
}

/** How many names of the path to replace, and with which. Neither is empty. */
export function wayOf(
  { from, to = [] }: Target,
  path: string[],
): [length: number, names: string[]] {
  return from.length === 0 || to.length === 0
    ? [from.length + 1, [...to, path[from.length] ?? '']]
    : [from.length, to];
}
