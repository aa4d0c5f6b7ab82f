import { ts } from 'ts-morph';

export function descendantsOf(root: ts.Node): ts.Node[] {
  const nodes = [root];
  for (const node of nodes)
    node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

/** In the quotes of the literal that it replaces. */
export function quoted(text: string, like?: ts.Node): string {
  const quote =
    like && ts.isStringLiteralLike(like) ? like.getText().charAt(0) : "'";
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replaceAll('\\"', '"')
    .replaceAll(quote, `\\${quote}`);
  return (
    quote + (quote === '`' ? escaped.replaceAll('${', '\\${') : escaped) + quote
  );
}

/** As the name of a member, in the form of the one that it replaces. */
export function keyText(name: string, like: ts.Node): string {
  return ts.isIdentifier(like) && isIdentifierName(name)
    ? name
    : quoted(name, like);
}

/** Around it, what does not change its value. */
export function isWrapper(
  node: ts.Node,
): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    (ts.isAsExpression(node) && ts.isConstTypeReference(node.type))
  );
}

/** The accesses that follow a name: `b` and `c` in `a.b.c`. */
export function chainAfter(head: ts.Node): {
  names: string[];
  ends: ts.Node[];
} {
  const chain = { names: [] as string[], ends: [] as ts.Node[] };
  for (let node = head; ; node = node.parent) {
    const { parent } = node;
    const name =
      ts.isQualifiedName(parent) && parent.left === node
        ? parent.right
        : ts.isPropertyAccessExpression(parent) && parent.expression === node
          ? parent.name
          : undefined;
    if (!name) return chain;
    chain.names.push(name.text);
    chain.ends.push(name);
  }
}

/** Whether an identifier names a variable or a type, and not a member. */
export function isScoped(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent))
    return parent.propertyName !== node;
  if (ts.isExportSpecifier(parent))
    return (
      !parent.parent.parent.moduleSpecifier &&
      (parent.propertyName ?? parent.name) === node
    );
  if (ts.isImportTypeNode(parent)) return false;
  const isMember =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent) ||
    ts.isEnumMember(parent) ||
    ts.isJsxAttribute(parent);
  return !isMember || parent.name !== node;
}

/** What removes an item from a list, with its comma. */
export function removalOf(
  item: ts.Node,
  list: readonly ts.Node[],
): { start: number; end: number; text: string } {
  const index = list.indexOf(item);
  const [next, previous] = [list[index + 1], list[index - 1]];
  return next
    ? { start: item.getStart(), end: next.getStart(), text: '' }
    : { start: previous?.end ?? item.getStart(), end: item.end, text: '' };
}
