import { ts } from 'ts-morph';
import { descendantsOf } from '../syntax';
import { literalsOf } from '../targets';

/** The tables that a query has so far, by what it calls them. */
export interface Scope {
  database: ts.Type;
  tables: Map<string, ts.Type>;
}

export const TABLE_METHODS =
  /^(selectFrom|insertInto|replaceInto|mergeInto|updateTable|deleteFrom|from|using|\w+Join)$/;

export function isKyselys(symbol: ts.Symbol | undefined): boolean {
  return (
    symbol?.declarations?.some((node) =>
      node.getSourceFile().fileName.includes('/node_modules/kysely/'),
    ) ?? false
  );
}

/** The method's name, if it is one of Kysely's. To call an expression builder itself is like `where`. */
export function methodOf(
  checker: ts.TypeChecker,
  { expression }: ts.CallExpression,
): string | undefined {
  if (
    ts.isPropertyAccessExpression(expression) &&
    expression.name.text !== 'eb'
  )
    return isKyselys(checker.getSymbolAtLocation(expression.name))
      ? expression.name.text
      : undefined;
  const symbol = checker.getTypeAtLocation(expression).getSymbol();
  if (!isKyselys(symbol)) return undefined;
  return symbol?.name === 'ExpressionBuilder' ? 'where' : symbol?.name;
}

/** `[table, alias]` from `'orders as o'`. */
export function aliased(text: string): [string, string] {
  const [table = '', alias = table] = text.split(' as ');
  return [table, alias];
}

/** Every builder has the database as its first type argument, and its tables after that. */
export function scopeOf(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
): Scope | undefined {
  const { expression } = call;
  const receiver = ts.isPropertyAccessExpression(expression)
    ? expression.expression
    : builderBehind(checker, expression);
  const type = checker.getTypeAtLocation(receiver).getNonNullableType();
  const isGeneric =
    type.flags & ts.TypeFlags.Object &&
    (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const [database, ...rest] = isGeneric
    ? checker.getTypeArguments(type as ts.TypeReference)
    : [];
  if (!database) return undefined;
  const tables = new Map<string, ts.Type>();
  const add = ([table, alias]: [string, string]): boolean => {
    const symbol = database.getProperty(table);
    if (symbol) tables.set(alias, checker.getTypeOfSymbol(symbol));
    return symbol !== undefined;
  };
  for (const name of rest.slice(0, 2).flatMap(literalsOf)) add([name, name]);
  // After a table that does not exist, the checker takes every table to be in the query.
  for (
    let link: ts.Node = call;
    ts.isCallExpression(link) && ts.isPropertyAccessExpression(link.expression);
    link = link.expression.expression
  ) {
    const [first] = link.arguments;
    if (
      TABLE_METHODS.test(link.expression.name.text) &&
      first &&
      ts.isStringLiteralLike(first) &&
      !add(aliased(first.text))
    )
      return { database, tables: new Map() };
  }
  return { database, tables };
}

/** For `({ ref }) => ref(…)`, the pattern that it was taken from. */
function builderBehind(checker: ts.TypeChecker, callee: ts.Node): ts.Node {
  const declaration = checker.getSymbolAtLocation(callee)?.valueDeclaration;
  return declaration && ts.isBindingElement(declaration)
    ? declaration.parent
    : callee;
}

/** Whether the query gives this name to another column, or to an expression. */
export function definesAlias(query: ts.Node, name: string): boolean {
  return descendantsOf(query).some((part) =>
    ts.isStringLiteralLike(part)
      ? part.text.endsWith(` as ${name}`)
      : ts.isCallExpression(part) &&
        part.expression.getText().endsWith('.as') &&
        part.arguments[0]?.getText().slice(1, -1) === name,
  );
}
