import { ts } from 'ts-morph';
import type { Site } from '../members/receivers';
import { renameMember } from '../members/rename-member';
import { insert, replace, type Round } from '../round';
import type { Edit } from '../sources';
import type { Target } from '../targets';
import { addParameter, changeParameter, extractParameters } from './parameters';

/** Edits; the reason why there can be none; or nothing, where the code conforms. */
export type Fix = Edit[] | string | undefined;

/** The rules that change how a member is used, and not only its name. */
export function mendCall(round: Round, site: Site, target: Target): void {
  const { node, form } = site;
  const { rule } = target;
  const access =
    form !== 'access' ? undefined : site.holder ? node.parent : node;
  const call =
    access &&
    ts.isCallExpression(access.parent) &&
    access.parent.expression === access
      ? access.parent
      : undefined;
  if (rule.kind === 'changeMember' || !target.now) {
    round.leave(node, target);
    return;
  }
  let fix: Fix;
  if (rule.kind === 'propertyToMethod')
    fix = toMethod(round.checker, site, access, call, target);
  else if (rule.kind === 'splitMethod')
    fix = split(node, call, rule.newMethodNames);
  else if (!call) fix = undefined;
  else if (call.arguments.some(ts.isSpreadElement))
    fix = 'Its arguments are spread.';
  else if (rule.kind === 'addRequiredParameter')
    fix = addParameter(round.checker, call, rule);
  else if (rule.kind === 'extractParameterObject')
    fix = extractParameters(round.checker, call, rule);
  else if (rule.kind === 'changeParameter')
    fix = changeParameter(round.checker, call, rule, target);
  if (fix) round.settle(node, target, 'calls', fix);
}

function toMethod(
  checker: ts.TypeChecker,
  site: Site,
  access: ts.Node | undefined,
  call: ts.Node | undefined,
  target: Target,
): Fix {
  const [name = ''] = target.now ?? [];
  if (name === site.node.text && (call ?? site.form === 'declaration'))
    return undefined;
  if (!access) return 'Only a plain read or assignment can become a call.';
  const method = site.receivers
    .map((type) => type.getProperty(name))
    .find(Boolean);
  const signatures = method
    ? checker.getTypeOfSymbol(method).getNonNullableType().getCallSignatures()
    : [];
  const renaming = renameMember(site, target);
  const { parent } = access;
  if (typeof renaming === 'string') return renaming;
  if (
    ts.isBinaryExpression(parent) &&
    parent.left === access &&
    parent.operatorToken.getText().endsWith('=') &&
    !/^[=!<>]=+$/.test(parent.operatorToken.getText())
  ) {
    const isPlain =
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      ts.isExpressionStatement(parent.parent);
    return isPlain && signatures.some(({ parameters }) => parameters.length > 0)
      ? [
          ...renaming,
          { start: access.end, end: parent.right.getStart(), text: '(' },
          insert(parent.end, ')'),
        ]
      : `This assignment cannot become a call of ${name}.`;
  }
  const isChanged =
    ts.isDeleteExpression(parent) ||
    ((ts.isPrefixUnaryExpression(parent) ||
      ts.isPostfixUnaryExpression(parent)) &&
      /^(\+\+|--)|(\+\+|--)$/.test(parent.getText()));
  const isGetter = signatures.some(
    (signature) =>
      !(signature.getReturnType().flags & ts.TypeFlags.Void) &&
      !signature
        .getDeclaration()
        .parameters.some((one) => !checker.isOptionalParameter(one)),
  );
  return isGetter && !isChanged
    ? [...renaming, insert(access.end, '()')]
    : `${name} does not give the value.`;
}

function split(
  node: ts.Node,
  call: ts.CallExpression | undefined,
  names: string[],
): Fix {
  const whole = call && ts.isAwaitExpression(call.parent) ? call.parent : call;
  const statement = whole?.parent;
  const isPure = (part: ts.Node): boolean =>
    ts.isIdentifier(part) ||
    ts.isLiteralExpression(part) ||
    part.kind === ts.SyntaxKind.ThisKeyword ||
    (ts.isPropertyAccessExpression(part) && isPure(part.expression));
  if (
    !call ||
    !whole ||
    !statement ||
    !ts.isExpressionStatement(statement) ||
    !ts.isIdentifier(node)
  )
    return 'Only a call whose result is not used can be split.';
  if (![call.expression, ...call.arguments].every(isPure))
    return 'To split it would run its arguments more than once.';

  const { text } = statement.getSourceFile();
  const calls = names.map(
    (name) =>
      text.slice(whole.getStart(), node.getStart()) +
      name +
      text.slice(node.end, whole.end),
  );
  // One of the new methods may have the old name, and then the others follow it already.
  const siblings: readonly ts.Node[] =
    'statements' in statement.parent
      ? (statement.parent as ts.Block).statements
      : [];
  const start = siblings.indexOf(statement) - names.indexOf(node.text);
  if (
    names.includes(node.text) &&
    calls.every(
      (one, index) =>
        siblings[start + index]?.getText().replace(/;$/, '') === one,
    )
  )
    return undefined;
  if (siblings.length === 0)
    return [replace(statement, `{ ${calls.join('; ')}; }`)];
  const margin = /\r?\n[ \t]*$/.exec(
    text.slice(statement.pos, statement.getStart()),
  )?.[0];
  return [
    replace(
      whole,
      calls.join(
        margin && !statement.getText().endsWith(';')
          ? margin
          : `;${margin ?? ' '}`,
      ),
    ),
  ];
}
