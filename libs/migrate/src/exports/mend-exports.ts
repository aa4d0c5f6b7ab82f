import { ts } from 'ts-morph';
import { insert, replace, type Round } from '../round';
import type { Edit } from '../sources';
import { chainAfter, isScoped, removalOf } from '../syntax';
import { resolved, symbolAt, type Target } from '../targets';
import { findExport, wayOf } from './find-export';
import { mendNamedImports } from './named-imports';

/** Imports, re-exports, and all that is reached through them. */
export function mendExports(
  round: Round,
  nodes: ts.Node[],
  targets: Target[],
): void {
  if (targets.length === 0) return;
  const { checker } = round;
  mendNamedImports(round, nodes, targets);

  const mendPath = (module: ts.Symbol | undefined, names: ts.Node[]): void => {
    const path = names.map((name) => name.getText());
    const [first] = names;
    const target = first && findExport(round, targets, module, path, first);
    if (!target) return;
    const [length, way] = wayOf(target, path);
    round.settle(first, target, 'exports', [
      {
        start: first.getStart(),
        end: (names[length - 1] ?? first).end,
        text: way.join('.'),
      },
    ]);
  };
  const namespaces = new Set(
    nodes.filter(ts.isNamespaceImport).map(({ name }) => name.text),
  );
  for (const node of nodes) {
    if (ts.isIdentifier(node) && namespaces.has(node.text) && isScoped(node)) {
      const symbol = checker.getSymbolAtLocation(node);
      const declaration = symbol?.declarations?.find(ts.isNamespaceImport);
      if (declaration)
        mendPath(
          checker.getSymbolAtLocation(
            declaration.parent.parent.moduleSpecifier,
          ) ?? resolved(checker, symbol),
          chainAfter(node).ends,
        );
    } else if (
      ts.isImportTypeNode(node) &&
      node.qualifier &&
      ts.isLiteralTypeNode(node.argument)
    ) {
      let head = node.qualifier;
      while (ts.isQualifiedName(head)) head = head.left;
      mendPath(checker.getSymbolAtLocation(node.argument.literal), [
        head,
        ...chainAfter(head).ends,
      ]);
    } else if (ts.isExportSpecifier(node)) mendReExport(round, node, targets);
  }
}

/** The file's own importers follow in the next round. */
function mendReExport(
  round: Round,
  specifier: ts.ExportSpecifier,
  targets: Target[],
): void {
  const { checker } = round;
  const { parent: list, propertyName, name } = specifier;
  const { parent: statement } = list;
  const from = statement.moduleSpecifier;
  const module = from && checker.getSymbolAtLocation(from);
  const node = propertyName ?? name;
  const target = findExport(round, targets, module, [node.text], node);
  if (!target || !from || !module) return;

  const [, way] = wayOf(target, [node.text]);
  const [only = ''] = way;
  const now = symbolAt(checker, module, way);
  let fix: Edit[] | string;
  if (way.length === 1) {
    const own = checker.getSymbolAtLocation(statement.getSourceFile());
    const rival = own && symbolAt(checker, own, way);
    const isTaken = rival !== undefined && (rival !== now || !target.isReused);
    fix = [
      replace(
        node,
        !propertyName && isTaken ? `${only} as ${name.text}` : only,
      ),
    ];
  } else if (
    now &&
    !(now.flags & ts.SymbolFlags.Value) &&
    !now.declarations?.some(
      (one) => 'typeParameters' in one && one.typeParameters,
    )
  ) {
    const alias = `export type ${name.text} = import(${from.getText()}).${way.join('.')};`;
    const lineEnd = statement.getSourceFile().text.includes('\r\n')
      ? '\r\n'
      : '\n';
    fix =
      list.elements.length === 1
        ? [replace(statement, alias)]
        : [
            removalOf(specifier, list.elements),
            insert(statement.end, lineEnd + alias),
          ];
  } else fix = 'An export list cannot name what is inside a namespace.';
  round.settle(node, target, 'exports', fix);
}
