import { ts } from 'ts-morph';
import { descendantsOf, isWrapper } from '../syntax';

/** Each type that a type can be: itself, the parts of a union, and what a type parameter stands for. */
export function alternativesOf(
  checker: ts.TypeChecker,
  type: ts.Type | undefined,
  depth = 0,
): ts.Type[] {
  if (!type || depth > 5) return [];
  if (type.isUnionOrIntersection()) {
    const isOpen = (part: ts.Type): boolean =>
      type.isUnion() ||
      (part.flags & ts.TypeFlags.Instantiable) !== 0 ||
      part.isUnion();
    return [
      type,
      ...type.types
        .filter(isOpen)
        .flatMap((part) => alternativesOf(checker, part, depth + 1)),
    ];
  }
  const bound =
    type.flags & ts.TypeFlags.Instantiable
      ? checker.getBaseConstraintOfType(type)
      : undefined;
  return bound && bound !== type
    ? [type, ...alternativesOf(checker, bound, depth + 1)]
    : [type];
}

/**
 * What an expression is expected to be. Where a call does not compile, the
 * checker settles on any one overload, so each of them is asked as well.
 */
export function expectedTypesOf(
  checker: ts.TypeChecker,
  node: ts.Node,
  depth = 0,
): ts.Type[] {
  const { parent } = node;
  const below = (
    outer: ts.Node,
    inner: (type: ts.Type) => ts.Type | undefined,
  ): (ts.Type | undefined)[] =>
    expectedTypesOf(checker, outer, depth).map(inner);
  let found: (ts.Type | undefined)[] = [];
  if (
    isWrapper(parent) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    isChoice(parent)
  )
    found = expectedTypesOf(
      checker,
      ts.isSpreadAssignment(parent) ? parent.parent : parent,
      depth,
    );
  else if (
    (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
    ts.isShorthandPropertyAssignment(parent)
  )
    found = below(parent.parent, (type) => {
      const member =
        'text' in parent.name ? type.getProperty(parent.name.text) : undefined;
      return member && checker.getTypeOfSymbol(member);
    });
  else if (ts.isArrayLiteralExpression(parent))
    found = below(parent, (type) => type.getNumberIndexType());
  else if (ts.isCallExpression(parent) && parent.expression !== node)
    found = [
      ...parameterTypesOf(checker, parent, node),
      ...passedOn(checker, parent, depth),
    ];
  else if (mappingOf(node))
    found = below(mappingOf(node) as ts.Node, (type) =>
      type.getNumberIndexType(),
    );
  else if (ts.isVariableDeclaration(parent) && !parent.type && depth < 3)
    found = referencesOf(checker, parent).flatMap((reference) =>
      expectedTypesOf(checker, reference, depth + 1),
    );
  else if (ts.isCaseClause(parent))
    found = [checker.getTypeAtLocation(parent.parent.parent.expression)];
  else if (
    ts.isBinaryExpression(parent) &&
    /^[!=]==?$/.test(parent.operatorToken.getText())
  )
    found = [
      checker.getTypeAtLocation(
        parent.left === node ? parent.right : parent.left,
      ),
    ];
  const direct =
    ts.isExpression(node) || ts.isJsxAttributes(node)
      ? checker.getContextualType(node)
      : undefined;
  return [
    ...new Set(
      [direct, ...found].flatMap((type) => alternativesOf(checker, type)),
    ),
  ];
}

/** The call of `map` or its like whose callback gives this value. */
function mappingOf(node: ts.Node): ts.CallExpression | undefined {
  const { parent } = node;
  const isResult =
    ts.isReturnStatement(parent) ||
    (ts.isArrowFunction(parent) && parent.body === node);
  const call = isResult
    ? ts.findAncestor(parent, ts.isFunctionLike)?.parent
    : undefined;
  return call &&
    ts.isCallExpression(call) &&
    /\.(map|flatMap|from)$/.test(call.expression.getText())
    ? call
    : undefined;
}

/** What an argument has to be, where a built-in function only hands it on. */
function passedOn(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  depth: number,
): (ts.Type | undefined)[] {
  const {
    expression,
    arguments: [first],
  } = call;
  const name = expression.getText();
  if (/^(Object\.(freeze|seal)|structuredClone)$/.test(name))
    return expectedTypesOf(checker, call, depth);
  if (name === 'Object.assign' && first)
    return [
      checker.getTypeAtLocation(first),
      ...expectedTypesOf(checker, call, depth),
    ];
  const list =
    ts.isPropertyAccessExpression(expression) &&
    /^(push|unshift)$/.test(expression.name.text)
      ? checker.getSymbolAtLocation(expression.expression)?.valueDeclaration
      : undefined;
  return list && ts.isVariableDeclaration(list) && !list.type && depth < 3
    ? referencesOf(checker, list)
        .flatMap((use) => expectedTypesOf(checker, use, depth + 1))
        .map((type) => type.getNumberIndexType())
    : [];
}

function isChoice(node: ts.Node): boolean {
  return (
    ts.isBinaryExpression(node) &&
    /^(&&|\|\||\?\?)$/.test(node.operatorToken.getText())
  );
}

function parameterTypesOf(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  argument: ts.Node,
): (ts.Type | undefined)[] {
  const index = call.arguments.indexOf(argument as ts.Expression);
  const signatures = checker
    .getTypeAtLocation(call.expression)
    .getNonNullableType()
    .getCallSignatures();
  return signatures.map((signature) =>
    signature.parameters.length > 0
      ? signature.getTypeParameterAtPosition(index)
      : undefined,
  );
}

/** The uses of a variable in its own file. */
export function referencesOf(
  checker: ts.TypeChecker,
  { name, parent }: ts.VariableDeclaration,
): ts.Node[] {
  if (!ts.isIdentifier(name)) return [];
  const symbol = checker.getSymbolAtLocation(name);
  return descendantsOf(parent.getSourceFile()).filter(
    (node) =>
      ts.isIdentifier(node) &&
      node !== name &&
      node.text === name.text &&
      (ts.isShorthandPropertyAssignment(node.parent)
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node)) === symbol,
  );
}

/** `T`, for a type that was written as `keyof T`. The checker keeps that as a union's origin. */
export function keyedBy(type: ts.Type): ts.Type[] {
  if (type.isIndexType()) return [type.type];
  const { origin } = type as { origin?: ts.Type };
  return origin?.isUnion()
    ? origin.types.flatMap(keyedBy)
    : origin
      ? keyedBy(origin)
      : [];
}
