import { ts } from 'ts-morph';
import { descendantsOf } from './syntax';

/** A string or a template in the user's code. Each offset in it is one of the file's, less `start`. */
export interface SqlText {
  start: number;
  /** Where the statement around it starts. */
  statementStart: number;
  text: string;
}

/** What the code fills in is blanked to `?`s, so that every offset stays true. */
export function sqlTextsIn(path: string, code: string): SqlText[] {
  const file = ts.createSourceFile(path, code, ts.ScriptTarget.Latest, true);
  const isText = (node: ts.Node): boolean =>
    ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
  const isSum = (node: ts.Node): node is ts.BinaryExpression =>
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  const blank = (length: number, sign = ' '): string => sign.repeat(length);
  const inner = (node: ts.Node, open: number, close: number): string =>
    blank(open) +
    code
      .slice(node.getStart() + open, node.end - close)
      .replace(/\\(["'`]|[^])/g, (_all, sign: string) =>
        /["'`]/.test(sign) ? `\0${sign}` : '  ',
      ) +
    blank(close);
  const textOf = (node: ts.Node): string => {
    if (ts.isStringLiteralLike(node)) return inner(node, 1, 1);
    if (isSum(node))
      return (
        textOf(node.left) +
        blank(node.right.getStart() - node.left.end) +
        textOf(node.right)
      );
    if (!ts.isTemplateExpression(node)) return blank(node.getWidth(), '?');
    return node.templateSpans.reduce(
      (text, { literal }) =>
        `${text.slice(0, -2).padEnd(literal.getStart() + 1 - node.getStart(), '?')}${inner(literal, 1, ts.isTemplateTail(literal) ? 1 : 2).slice(1)}`,
      inner(node.head, 1, 2),
    );
  };
  return descendantsOf(file)
    .filter(
      (node) =>
        node !== file &&
        !isSum(node.parent) &&
        (isText(node) || (isSum(node) && descendantsOf(node).some(isText))),
    )
    .map((node) => ({
      start: node.getStart(),
      statementStart: (
        ts.findAncestor(node, ts.isStatement) ?? node
      ).getStart(),
      text: textOf(node),
    }))
    .sort((a, b) => a.start - b.start);
}
