import { ts } from 'ts-morph';
import { isWrapper } from '../syntax';
import {
  alternativesOf,
  expectedTypesOf,
  keyedBy,
  referencesOf,
} from './expected-types';

export type NameNode = ts.Identifier | ts.StringLiteralLike;

/** A place that names a member, and the types that it may be a member of. */
export interface Site {
  node: NameNode;
  form:
    'access' | 'binding' | 'key' | 'declaration' | 'indexed type' | 'string';
  receivers: ts.Type[];
  /** The value whose member it is, or the object literal that it is a key of. */
  holder?: ts.Node;
  /** For a string, the types that it has to be one of. */
  expected?: ts.Type[];
}

export function siteOf(
  checker: ts.TypeChecker,
  node: NameNode,
): Site | undefined {
  const named =
    ts.isComputedPropertyName(node.parent) && !ts.isIdentifier(node)
      ? node.parent
      : node;
  const { parent } = named;
  const site = (
    form: Site['form'],
    types: ts.Type[],
    holder?: ts.Node,
  ): Site => ({
    node,
    form,
    holder,
    receivers: types
      .flatMap((type) => alternativesOf(checker, type))
      .flatMap((type) => [type, ...recordKeysOf(type)]),
  });
  const of = (form: Site['form'], holder: ts.Node): Site =>
    site(form, [checker.getTypeAtLocation(holder)], holder);

  if (ts.isPropertyAccessExpression(parent) && parent.name === node)
    return of('access', parent.expression);
  if (
    ts.isQualifiedName(parent) &&
    parent.right === node &&
    ts.findAncestor(parent, ts.isTypeQueryNode)
  )
    return of('access', parent.left);
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent))
    return (parent.propertyName ?? parent.name) === named &&
      !parent.dotDotDotToken
      ? of('binding', parent.parent)
      : undefined;
  if (ts.isJsxAttribute(parent) && parent.name === node)
    return site('key', expectedTypesOf(checker, parent.parent));
  if (
    ts.isObjectLiteralElement(parent) &&
    ts.isObjectLiteralExpression(parent.parent) &&
    parent.name === named
  ) {
    const literal = parent.parent;
    if (isAssignedTo(literal))
      return site('key', [checker.getTypeOfAssignmentPattern(literal)]);
    const spread = literal.properties
      .filter(ts.isSpreadAssignment)
      .map(({ expression }) => checker.getTypeAtLocation(expression));
    return site(
      'key',
      [...expectedTypesOf(checker, literal), ...spread],
      literal,
    );
  }
  if (
    (ts.isClassElement(parent) || ts.isTypeElement(parent)) &&
    parent.name === named
  ) {
    const { heritageClauses = [] } =
      parent.parent as Partial<ts.ClassLikeDeclaration>;
    return site(
      'declaration',
      [...heritageClauses].flatMap(({ types }) =>
        types.map((type) => checker.getTypeAtLocation(type)),
      ),
    );
  }
  if (ts.isIdentifier(node)) return undefined;
  if (
    ts.isElementAccessExpression(parent) &&
    parent.argumentExpression === node
  )
    return of('access', parent.expression);
  if (
    ts.isBinaryExpression(parent) &&
    parent.operatorToken.kind === ts.SyntaxKind.InKeyword
  )
    return of('string', parent.right);
  if (ts.isLiteralTypeNode(parent)) return typeSiteOf(checker, parent, site);
  if (
    !ts.isExpression(node) ||
    ts.isImportDeclaration(parent) ||
    ts.isExportDeclaration(parent)
  )
    return undefined;
  const expected = expectedTypesOf(checker, node);
  return {
    ...site('string', [
      ...expected.flatMap(keyedBy),
      ...inferredFor(checker, node),
      ...indexedWith(checker, node),
    ]),
    expected,
  };
}

/** `Record<keyof T, …>` has the keys of `T`, but not its declarations. */
function recordKeysOf({
  aliasSymbol,
  aliasTypeArguments: [first] = [],
}: ts.Type): ts.Type[] {
  if (!first) return [];
  return aliasSymbol?.name === 'Record'
    ? keyedBy(first)
    : /^(Partial|Readonly)$/.test(aliasSymbol?.name ?? '')
      ? recordKeysOf(first)
      : [];
}

function isAssignedTo(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent))
    return (
      parent.left === node &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
    );
  if (ts.isForOfStatement(parent)) return parent.initializer === node;
  return ts.isPropertyAssignment(parent)
    ? isAssignedTo(parent.parent)
    : ts.isArrayLiteralExpression(parent) && isAssignedTo(parent);
}

function typeSiteOf(
  checker: ts.TypeChecker,
  literal: ts.Node,
  site: (form: Site['form'], types: ts.Type[]) => Site,
): Site | undefined {
  let node = literal;
  while (
    ts.isUnionTypeNode(node.parent) ||
    ts.isParenthesizedTypeNode(node.parent)
  )
    node = node.parent;
  const { parent } = node;
  if (ts.isIndexedAccessTypeNode(parent) && parent.indexType === node)
    return site(node === literal ? 'indexed type' : 'string', [
      checker.getTypeFromTypeNode(parent.objectType),
    ]);
  if (
    !ts.isTypeReferenceNode(parent) &&
    !ts.isExpressionWithTypeArguments(parent)
  )
    return undefined;

  const given = (parent.typeArguments ?? []).map((argument) =>
    checker.getTypeFromTypeNode(argument),
  );
  const name = ts.isTypeReferenceNode(parent)
    ? parent.typeName
    : parent.expression;
  const [first] = given;
  if (first && /^(Omit|Exclude|Extract)$/.test(name.getText()))
    return {
      ...site('string', name.getText() === 'Omit' ? [first] : keyedBy(first)),
      expected: [first],
    };
  const symbol = checker.getSymbolAtLocation(name);
  const [declaration] =
    (symbol && symbol.flags & ts.SymbolFlags.Alias
      ? checker.getAliasedSymbol(symbol)
      : symbol
    )?.declarations ?? [];
  const { typeParameters } = (declaration ??
    {}) as Partial<ts.TypeAliasDeclaration>;
  return site(
    'string',
    keySourceOf(
      checker,
      typeParameters,
      parent.typeArguments?.indexOf(node as ts.TypeNode) ?? -1,
      given,
    ),
  );
}

/** What was given for `T`, where the type parameter at that index extends `keyof T`. */
function keySourceOf(
  checker: ts.TypeChecker,
  parameters: readonly ts.TypeParameterDeclaration[] = [],
  index: number,
  given: readonly ts.Type[],
): ts.Type[] {
  const { constraint } = parameters[index] ?? {};
  if (
    !constraint ||
    !ts.isTypeOperatorNode(constraint) ||
    constraint.operator !== ts.SyntaxKind.KeyOfKeyword
  )
    return [];
  return [
    given[
      parameters.findIndex(
        ({ name }) => name.text === constraint.type.getText(),
      )
    ] ?? checker.getTypeFromTypeNode(constraint.type),
  ];
}

/** As in `pluck(rows, 'name')`, where the checker has inferred the key itself for `K extends keyof T`. */
function inferredFor(checker: ts.TypeChecker, literal: ts.Node): ts.Type[] {
  const argument = ts.isArrayLiteralExpression(literal.parent)
    ? literal.parent
    : literal;
  const call = argument.parent;
  const signature = ts.isCallExpression(call)
    ? checker.getResolvedSignature(call)
    : undefined;
  const declaration = signature?.declaration as
    ts.SignatureDeclaration | undefined;
  if (!ts.isCallExpression(call) || !signature || !declaration?.typeParameters)
    return [];
  const { parameters, typeParameters } = declaration;
  const type = (
    parameters[call.arguments.indexOf(argument as ts.Expression)] ??
    parameters.at(-1)
  )?.type?.getText();
  const index = typeParameters.findIndex(
    ({ name }) => type?.replace(/^readonly |\[\]$/g, '') === name.text,
  );
  return keySourceOf(
    checker,
    typeParameters,
    index,
    checker.getTypeArgumentsForResolvedSignature(signature) ?? [],
  );
}

/** As in `const key = 'name'; row[key]`. */
function indexedWith(checker: ts.TypeChecker, literal: ts.Node): ts.Type[] {
  let node = literal;
  while (isWrapper(node.parent)) node = node.parent;
  const { parent } = node;
  if (!ts.isVariableDeclaration(parent)) return [];
  return referencesOf(checker, parent).flatMap(({ parent: use }) =>
    ts.isElementAccessExpression(use)
      ? checker.getTypeAtLocation(use.expression)
      : [],
  );
}
