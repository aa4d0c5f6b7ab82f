import { ts } from 'ts-morph';
import { replace, type Round } from '../round';
import type { Edit } from '../sources';
import { chainAfter, isScoped, removalOf } from '../syntax';
import type { Target } from '../targets';
import { findExport, wayOf } from './find-export';

interface Use {
  node: ts.Identifier;
  target: Target;
  /** The last name to replace, and the path that takes their place. */
  end: ts.Node;
  names: string[];
}

interface Imported {
  specifier: ts.ImportSpecifier;
  module: ts.Symbol | undefined;
  name: string;
  uses: Use[];
  /** Something still needs it as it is. */
  stays: boolean;
}

/** Rewrites `import { A }` and every use of `A`, as one edit, since neither works without the other. */
export function mendNamedImports(
  round: Round,
  nodes: ts.Node[],
  targets: Target[],
): void {
  const scoped = nodes.filter(ts.isIdentifier).filter(isScoped);
  const all = nodes
    .filter(ts.isImportSpecifier)
    .map((specifier) => importedBy(round, specifier, scoped, targets));
  const changing = all.filter(({ uses }) => uses.length > 0);
  if (changing.length === 0) return;

  const freed = new Set(
    changing
      .filter(({ stays }) => !stays)
      .map(({ specifier }) => specifier.name.text),
  );
  const taken = new Set(
    scoped.map(({ text }) => text).filter((name) => !freed.has(name)),
  );
  const provided = all
    .filter(({ stays }) => stays)
    .map(({ module, name, specifier }) => ({
      module,
      name,
      local: specifier.name.text,
    }));
  const edits: Edit[] = [];
  const emptied = new Set<ts.ImportSpecifier>();

  for (const { specifier, module, uses, stays } of changing) {
    const added: string[] = [];
    const own = specifier.name.text;
    const localFor = ([name = '', ...rest]: string[]): string => {
      const known = provided.find(
        (one) => one.module === module && one.name === name,
      );
      if (known) return known.local;
      // An alias is the user's choice, and the old name serves as one where the new is taken.
      const canKeep =
        !stays &&
        added.length === 0 &&
        rest.length === 0 &&
        !taken.has(own) &&
        uses.every(({ node, end }) => node === end);
      let local =
        canKeep && (specifier.propertyName ?? taken.has(name)) ? own : name;
      while (taken.has(local)) local += '_';
      taken.add(local);
      provided.push({ module, name, local });
      added.push(
        `${specifier.isTypeOnly ? 'type ' : ''}${name}${local === name ? '' : ` as ${local}`}`,
      );
      return local;
    };
    for (const { node, end, names } of uses) {
      const text = [localFor(names), ...names.slice(1)].join('.');
      if (node.parent !== specifier && (text !== node.text || end !== node))
        edits.push(useEdit(node, end, text));
    }
    if (stays && added.length > 0)
      edits.push({
        start: specifier.end,
        end: specifier.end,
        text: `, ${added.join(', ')}`,
      });
    else if (added.length > 0) edits.push(replace(specifier, added.join(', ')));
    else if (!stays) emptied.add(specifier);
  }
  edits.push(...removalsOf(emptied));
  for (const [index, { node, target }] of changing
    .flatMap(({ uses }) => uses)
    .entries())
    round.settle(node, target, 'exports', index === 0 ? edits : []);
}

function importedBy(
  round: Round,
  specifier: ts.ImportSpecifier,
  scoped: ts.Identifier[],
  targets: Target[],
): Imported {
  const { checker } = round;
  const module = checker.getSymbolAtLocation(
    specifier.parent.parent.parent.moduleSpecifier,
  );
  const name = (specifier.propertyName ?? specifier.name).text;
  const imported: Imported = { specifier, module, name, uses: [], stays: true };
  if (!targets.some(({ from }) => (from[0] ?? name) === name)) return imported;

  const meaning: ts.SymbolFlags =
    ts.SymbolFlags.Value |
    ts.SymbolFlags.Type |
    ts.SymbolFlags.Namespace |
    ts.SymbolFlags.Alias;
  const references = scoped.filter(
    (node) =>
      node.text === specifier.name.text &&
      node !== specifier.name &&
      checker
        .resolveName(node.text, node, meaning, false)
        ?.declarations?.includes(specifier),
  );
  imported.stays = false;
  for (const node of references.length > 0 ? references : [specifier.name]) {
    const { names, ends } = chainAfter(node);
    const path = [name, ...names];
    const target = findExport(
      round,
      targets,
      module,
      path,
      specifier.propertyName && !ends[0] ? specifier : node,
    );
    const [length, way] = target ? wayOf(target, path) : [0, []];
    const cannot =
      way.length > 1 && ts.isExportSpecifier(node.parent)
        ? 'An export list cannot name what is inside a namespace.'
        : undefined;
    if (target?.now && target.rule.confidence !== 'manual' && !cannot)
      imported.uses.push({
        node,
        target,
        end: ends[length - 2] ?? node,
        names: way,
      });
    else {
      imported.stays = true;
      if (target) round.leave(node, target, cannot);
    }
  }
  return imported;
}

function useEdit(node: ts.Identifier, end: ts.Node, text: string): Edit {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent))
    return replace(node, `${node.text}: ${text}`);
  if (ts.isExportSpecifier(parent) && !parent.propertyName)
    return replace(node, `${text} as ${node.text}`);
  return { start: node.getStart(), end: end.end, text };
}

/** One list may lose several, or all. */
function removalsOf(specifiers: Set<ts.ImportSpecifier>): Edit[] {
  return [...new Set([...specifiers].map(({ parent }) => parent))].flatMap(
    ({ elements, parent: clause }) => {
      const last = elements.findLast((element) => !specifiers.has(element));
      if (!last && !clause.name) {
        const { parent: statement } = clause;
        const lineEnd =
          /^[ \t]*\r?\n/.exec(
            statement
              .getSourceFile()
              .text.slice(statement.end, statement.end + 80),
          )?.[0] ?? '';
        return {
          start: statement.getStart(),
          end: statement.end + lineEnd.length,
          text: '',
        };
      }
      const leading = elements.filter(
        (element) => specifiers.has(element) && last && element.end < last.end,
      );
      const [start, end] = last
        ? [last.end, elements.at(-1)?.end ?? last.end]
        : [elements.pos, elements.end];
      return [
        ...leading.map((element) => removalOf(element, elements)),
        { start, end, text: '' },
      ];
    },
  );
}
