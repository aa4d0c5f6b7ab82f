import { ts } from 'ts-morph';
import { holds } from '../members/find-member';
import { replace, type Round } from '../round';
import { isWrapper, quoted } from '../syntax';
import type { Target } from '../targets';
import {
  aliased,
  definesAlias,
  methodOf,
  scopeOf,
  TABLE_METHODS,
  type Scope,
} from './scope';

/** Which arguments name columns. The others are values, however they look. */
const COLUMN_ARGUMENTS: [methods: RegExp, places: number[]][] = [
  [/Join$|^using$/, [1, 2]],
  [/^(where|on|having|filterWhere|when)Ref$|^whenMatchedAndRef$/, [0, 2]],
  [/^(coalesce)$/, [0, 1, 2, 3, 4, 5]],
  [/^agg$/, [1]],
  [
    /^(select|returning|output|where|having|on|and|or|when|filterWhere|orderBy|withinGroupOrderBy|groupBy|distinctOn|partitionBy|set|columns?|ref|between(Symmetric)?|cast|neg|not|refTuple|count|sum|avg|min|max|any)$/,
    [0],
  ],
];

const ALIAS_METHODS =
  /^(selectAll|returningAll|outputAll|table|countAll|toJson|jsonAgg|forUpdate|forShare|delete)$/;

/** The call that a string or an object is an argument of, by itself or in a list. */
export function callAround(
  node: ts.Node,
): [call: ts.CallExpression, place: number] | undefined {
  let argument = node;
  while (
    isWrapper(argument.parent) ||
    ts.isArrayLiteralExpression(argument.parent) ||
    (ts.isArrowFunction(argument.parent) && argument.parent.body === argument)
  )
    argument = argument.parent;
  const call = argument.parent;
  return ts.isCallExpression(call) && call.expression !== argument
    ? [call, call.arguments.indexOf(argument as ts.Expression)]
    : undefined;
}

/** Mends a table or a column in a query. It tells whether the string is an argument of Kysely's, and so no other key. */
export function mendQueryString(
  round: Round,
  node: ts.StringLiteralLike,
  all: Target[],
): boolean {
  const { text } = node;
  const targets = all.filter(
    ({ old }) => old.length === 1 && text.includes(old[0] ?? ''),
  );
  const [call, place = 0] = (targets.length > 0 && callAround(node)) || [];
  const method = call && methodOf(round.checker, call);
  const scope = call && method ? scopeOf(round.checker, call) : undefined;
  if (!call || !method || !scope) return false;

  const rewrite = (
    stage: 'tables' | 'members',
    target: Target,
    start: number,
    name: string,
    prefix = '',
  ): true => {
    const changed =
      text.slice(0, start) +
      prefix +
      (target.now?.[0] ?? '') +
      text.slice(start + name.length);
    // Only the name is replaced, so that the rest of the string can still be mended.
    const isPlain =
      node.getText().slice(1, -1) === text &&
      quoted(changed, node).slice(1, -1) === changed;
    const at = node.getStart() + 1 + start;
    const edit = isPlain
      ? {
          start: at,
          end: at + name.length,
          text: prefix + (target.now?.[0] ?? ''),
        }
      : replace(node, quoted(changed, node));
    round.settle(node, target, stage, [edit]);
    return true;
  };
  const find = (
    type: ts.Type,
    name: string,
    start: number,
  ): Target | undefined =>
    targets.find(
      (target) =>
        target.old[0] === name &&
        round.concerns(target, node, 1 + start, name.length) &&
        holds(type, target),
    );
  const mendTable = (name: string): boolean => {
    const target = find(scope.database, name, 0);
    return target !== undefined && rewrite('tables', target, 0, name);
  };

  if (place === 0 && (TABLE_METHODS.test(method) || ALIAS_METHODS.test(method)))
    return mendTable(aliased(text)[0]) || true;
  if (
    !COLUMN_ARGUMENTS.find(([methods]) => methods.test(method))?.[1].includes(
      place,
    )
  )
    return false;
  const reference = aliased(text)[0].replace(/ (asc|desc)$/, '');
  const start = reference.lastIndexOf('.') + 1;
  const [table, column] = [
    reference.slice(0, Math.max(start - 1, 0)),
    reference.slice(start),
  ];
  if (table && mendTable(table)) return true;
  // In ORDER BY, a name of the result comes before a column's.
  if (!table && method === 'orderBy' && definesAlias(call.expression, column))
    return true;

  const tables = tablesFor(scope, table);
  for (const [alias, type] of tables) {
    const target = find(type, column, start);
    const isElsewhere = (name = ''): boolean =>
      tables.some(
        ([other, rival]) =>
          other !== alias && rival !== type && rival.getProperty(name),
      );
    if (target && !isElsewhere(column))
      return rewrite(
        'members',
        target,
        start,
        column,
        isElsewhere(target.now?.[0]) ? `${alias}.` : '',
      );
  }
  return true;
}

function tablesFor({ tables }: Scope, table: string): [string, ts.Type][] {
  return [...tables].filter(
    ([alias]) => !table || table === 'excluded' || alias === table,
  );
}
