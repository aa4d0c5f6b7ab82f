import { ts } from 'ts-morph';
import { insert, replace } from '../round';
import type { Edit } from '../sources';
import { chainAfter, isIdentifierName, keyText, quoted } from '../syntax';
import type { Target } from '../targets';
import type { Site } from './receivers';

/** Whether the code goes on as the target's old path does. A path of one name always does. */
export function followsPath(site: Site, { old }: Target): boolean {
  return (
    old.length === 1 ||
    stepsOf(site)
      .slice(0, old.length)
      .map(({ text }) => text)
      .join('\0') === old.join('\0')
  );
}

/** The site's name, and those that follow it: in a chain of accesses, or alone inside a pattern or a literal. */
function stepsOf({ node, form }: Site): (ts.Node & { text: string })[] {
  if (form === 'access')
    return [node, ...(chainAfter(node.parent).ends as ts.Identifier[])];
  const steps: (ts.Node & { text: string })[] = [node];
  for (let holder: ts.Node | undefined = node.parent; holder;) {
    let name: ts.Node | undefined;
    if (
      ts.isLiteralTypeNode(holder) &&
      ts.isIndexedAccessTypeNode(holder.parent.parent) &&
      holder.parent.parent.objectType === holder.parent
    ) {
      holder = holder.parent.parent.indexType;
      name = (holder as Partial<ts.LiteralTypeNode>).literal;
    } else {
      const inner: ts.Node | undefined = ts.isBindingElement(holder)
        ? holder.name
        : (holder as Partial<ts.PropertyAssignment>).initializer;
      const items: readonly ts.NamedDeclaration[] =
        inner && ts.isObjectBindingPattern(inner)
          ? inner.elements
          : inner && ts.isObjectLiteralExpression(inner)
            ? inner.properties
            : [];
      holder = items.length === 1 ? items[0] : undefined;
      name =
        holder &&
        ((holder as Partial<ts.BindingElement>).propertyName ?? items[0]?.name);
    }
    if (!name || !(ts.isIdentifier(name) || ts.isStringLiteralLike(name)))
      break;
    steps.push(name);
  }
  return steps;
}

/** The edits that give a member its new name or its new place, or why there are none. */
export function renameMember(site: Site, target: Target): Edit[] | string {
  const { node, form } = site;
  const { old, now = [] } = target;
  const last = stepsOf(site)[old.length - 1] ?? node;
  const span = (text: string): Edit => ({
    start: node.getStart(),
    end: last.end,
    text,
  });
  const isMove = old.length > 1 || now.length > 1;

  if (form === 'access' && ts.isIdentifier(node)) {
    const text = now
      .map((name) =>
        isIdentifierName(name) ? `.${name}` : `[${quoted(name)}]`,
      )
      .join('');
    const isOptional =
      ts.isPropertyAccessExpression(node.parent) &&
      node.parent.questionDotToken !== undefined;
    if (text.startsWith('.') || isOptional)
      return [span(text.replace(/^\./, ''))];
    return [{ ...span(text), start: node.parent.getChildAt(1).getStart() }];
  }
  if (form === 'indexed type' || (form === 'access' && old.length === 1))
    return [span(now.map((name) => quoted(name, node)).join(']['))];
  if (
    form === 'string' ||
    form === 'access' ||
    form === 'declaration' ||
    ts.isJsxAttribute(node.parent)
  )
    return isMove
      ? 'It has moved, which this place cannot say.'
      : [replace(node, keyText(now[0] ?? '', node))];

  const [outer, inner] = [node, last].map(({ parent }) =>
    ts.isComputedPropertyName(parent) ? parent.parent : parent,
  ) as [ts.Node, ts.NamedDeclaration];
  const siblings: readonly ts.NamedDeclaration[] = ts.isObjectLiteralExpression(
    outer.parent,
  )
    ? outer.parent.properties
    : [];
  if (
    !target.isReused &&
    siblings.some(
      ({ name }) =>
        name !== node && name && 'text' in name && name.text === now[0],
    )
  )
    return `This object has "${now[0] ?? ''}" already.`;
  const isShorthand =
    ts.isShorthandPropertyAssignment(inner) ||
    (ts.isBindingElement(inner) && !inner.propertyName);
  const value = ts.isBindingElement(inner)
    ? inner.name
    : (inner as Partial<ts.PropertyAssignment>).initializer;
  const canShorten =
    !isShorthand &&
    ts.isIdentifier(last) &&
    value &&
    ts.isIdentifier(value) &&
    value.text === now.at(-1);
  const keys = now.map((name) => keyText(name, last)).join(': { ');
  const closing = ' }'.repeat(now.length - 1);
  return [
    {
      start: node.getStart(),
      end: canShorten ? value.end : last.end,
      text: isShorthand ? `${keys}: ${last.text}` : keys,
    },
    ...(old.length > 1
      ? [{ start: inner.end, end: outer.end, text: closing }]
      : closing
        ? [insert(inner.end, closing)]
        : []),
  ];
}
