import { ts } from 'ts-morph';
import type { Site } from '../members/receivers';
import { descendantsOf, isWrapper } from '../syntax';
import { definesAlias, isKyselys, methodOf, scopeOf } from './scope';
import { callAround } from './strings';

const MAX_STEPS = 30;

/** Kysely's rows and values keep no link to their tables, so those are found through the query. */
export function tablesBehind(
  checker: ts.TypeChecker,
  { node, form, holder, receivers }: Site,
): ts.Type[] | undefined {
  if (!holder) return undefined;
  const isRow =
    form !== 'key' &&
    receivers.some(
      (type) => isKyselys(type.getSymbol()) || isKyselys(type.aliasSymbol),
    );
  const [call] =
    form === 'key'
      ? (callAround(holder) ?? [])
      : isRow
        ? [queryBehind(checker, holder)]
        : [];
  if (!call || !methodOf(checker, call)) return undefined;
  const { tables = new Map<string, ts.Type>() } = scopeOf(checker, call) ?? {};
  if (form === 'key') return [...tables.values()];
  if (definesAlias(call, node.text)) return undefined;
  const origins = originsOf(call, node.text, tables);
  return origins.length > 0 ? origins : [...tables.values()];
}

/** In a join, the tables that the query takes a column of this name from. */
function originsOf(
  query: ts.Node,
  column: string,
  tables: Map<string, ts.Type>,
): ts.Type[] {
  const given = (methods: RegExp): string[] =>
    descendantsOf(query)
      .filter(ts.isStringLiteralLike)
      .filter((part) =>
        methods.test(callAround(part)?.[0].expression.getText() ?? ''),
      )
      .map(({ text }) => text);
  const named = given(/\.(select|returning)$/).flatMap((text) =>
    text.endsWith(`.${column}`)
      ? (tables.get(text.slice(0, -column.length - 1)) ?? [])
      : [],
  );
  return named.length > 0
    ? named
    : given(/\.(select|returning)All$/)
        .flatMap((alias) => tables.get(alias) ?? [])
        .filter((table) => table.getProperty(column));
}

/** Follows a row back through variables, lists, callbacks and functions to the call that ran the query. */
function queryBehind(
  checker: ts.TypeChecker,
  row: ts.Node,
): ts.CallExpression | undefined {
  let node: ts.Node | undefined = row;
  for (let steps = 0; node && steps < MAX_STEPS; steps++) {
    if (
      ts.isCallExpression(node) &&
      /^(execute|stream)/.test(methodOf(checker, node) ?? '')
    )
      return node;
    node = sourceOf(checker, node);
  }
  return undefined;
}

function sourceOf(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  if (
    isWrapper(node) ||
    ts.isAwaitExpression(node) ||
    ts.isElementAccessExpression(node)
  )
    return node.expression;
  if (
    ts.isObjectBindingPattern(node) ||
    ts.isArrayBindingPattern(node) ||
    ts.isBindingElement(node)
  )
    return node.parent;
  if (ts.isIdentifier(node))
    return checker.getSymbolAtLocation(node)?.valueDeclaration;
  if (ts.isVariableDeclaration(node))
    return (
      node.initializer ??
      (ts.isForOfStatement(node.parent.parent)
        ? node.parent.parent.expression
        : undefined)
    );
  if (ts.isParameter(node)) {
    const call = node.parent.parent;
    return ts.isCallExpression(call) &&
      ts.isPropertyAccessExpression(call.expression)
      ? call.expression.expression
      : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const { body } = (checker.getResolvedSignature(node)?.declaration ??
    {}) as Partial<ts.FunctionLikeDeclaration>;
  if (body)
    return ts.isBlock(body)
      ? body.statements.findLast(ts.isReturnStatement)?.expression
      : body;
  return ts.isPropertyAccessExpression(node.expression) &&
    node.expression.name.text !== 'map'
    ? node.expression.expression
    : undefined;
}
