import type { MigrationRule } from '@nx-schema/config';
import { ts } from 'ts-morph';
import { renameMember } from '../members/rename-member';
import { insert } from '../round';
import type { Target } from '../targets';
import type { Fix } from './mend-call';

type Rule<Kind> = Extract<MigrationRule, { kind: Kind }>;

function signatureOf(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
): ts.Signature | undefined {
  return (
    checker.getResolvedSignature(call) ??
    checker.getTypeAtLocation(call.expression).getCallSignatures()[0]
  );
}

/** The argument that has the parameter as a member, as a routine's one argument does. */
function holderOf(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  name: string,
): { member: ts.Symbol; argument?: ts.Expression } | undefined {
  const { parameters = [] } = signatureOf(checker, call) ?? {};
  if (parameters.some((parameter) => parameter.name === name)) return undefined;
  for (const [index, parameter] of parameters.entries()) {
    const type = checker.getTypeOfSymbol(parameter).getNonNullableType();
    const member =
      type.flags & ts.TypeFlags.Object ? type.getProperty(name) : undefined;
    if (member) return { member, argument: call.arguments[index] };
  }
  return undefined;
}

function conforms(checker: ts.TypeChecker, call: ts.CallExpression): boolean {
  const signature = signatureOf(checker, call);
  const declared = signature?.getDeclaration().parameters ?? [];
  const needed = [...declared].filter(
    (one) =>
      !checker.isOptionalParameter(one) &&
      !one.dotDotDotToken &&
      one.name.getText() !== 'this',
  );
  return (
    signature !== undefined &&
    call.arguments.length >= needed.length &&
    (call.arguments.length <= signature.parameters.length ||
      [...declared].some(({ dotDotDotToken }) => dotDotDotToken)) &&
    call.arguments.every((argument, index) =>
      checker.isTypeAssignableTo(
        checker.getTypeAtLocation(argument),
        signature.getTypeParameterAtPosition(index),
      ),
    )
  );
}

export function addParameter(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  { parameterName, position, value }: Rule<'addRequiredParameter'>,
): Fix {
  const lacking = `It needs a value for "${parameterName}".`;
  const holder = holderOf(checker, call, parameterName);
  if (holder) {
    const { argument } = holder;
    if (
      argument &&
      checker.getTypeAtLocation(argument).getProperty(parameterName)
    )
      return undefined;
    if (
      value === undefined ||
      (argument && !ts.isObjectLiteralExpression(argument))
    )
      return lacking;
    const last = argument?.properties.at(-1);
    if (!argument)
      return [insert(call.arguments.end, `{ ${parameterName}: ${value} }`)];
    return [
      last
        ? insert(last.end, `, ${parameterName}: ${value}`)
        : insert(argument.getStart() + 1, ` ${parameterName}: ${value} `),
    ];
  }
  if (conforms(checker, call)) return undefined;
  const { parameters = [] } = signatureOf(checker, call) ?? {};
  const named = parameters.findIndex(({ name }) => name === parameterName);
  const index = position ?? (named < 0 ? call.arguments.length : named);
  if (call.arguments.length >= parameters.length) return undefined;
  if (value === undefined || index > call.arguments.length) return lacking;
  const [next, previous] = [call.arguments[index], call.arguments[index - 1]];
  return [
    next
      ? insert(next.getStart(), `${value}, `)
      : insert(
          previous?.end ?? call.arguments.pos,
          previous ? `, ${value}` : value,
        ),
  ];
}

export function extractParameters(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  { extractedParameters: names }: Rule<'extractParameterObject'>,
): Fix {
  const { parameters = [] } = signatureOf(checker, call) ?? {};
  const index = parameters.findIndex((parameter) => {
    const type = checker.getTypeOfSymbol(parameter).getNonNullableType();
    return (
      type.flags & ts.TypeFlags.Object &&
      names.every((name) => type.getProperty(name))
    );
  });
  if (index < 0) return 'The method takes no object with those members.';
  const given = call.arguments.slice(index, index + names.length);
  const [first] = given;
  if (
    !first ||
    conforms(checker, call) ||
    (ts.isObjectLiteralExpression(first) &&
      first.properties.some(({ name }) =>
        names.includes(name?.getText() ?? ''),
      ))
  )
    return undefined;
  return [
    ...given.map((argument, place) => {
      const key =
        argument.getText() === names[place] ? '' : `${names[place] ?? ''}: `;
      return insert(argument.getStart(), place === 0 ? `{ ${key}` : key);
    }),
    insert((given.at(-1) ?? first).end, ' }'),
  ];
}

/** An argument goes by its position, so a new name matters only where it is a member of one. */
export function changeParameter(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  rule: Rule<'changeParameter'>,
  target: Target,
): Fix {
  const {
    oldParameterName: old,
    newParameterName: now = old,
    newParameterType,
  } = rule;
  const { argument, member } = holderOf(checker, call, now) ?? {};
  const key =
    argument && ts.isObjectLiteralExpression(argument)
      ? argument.properties.find(({ name }) => name?.getText() === old)?.name
      : undefined;
  if (key && ts.isIdentifier(key) && old !== now)
    return renameMember(
      { node: key, form: 'key', receivers: [] },
      { ...target, old: [old], now: [now] },
    );
  const given =
    argument && checker.getTypeAtLocation(argument).getProperty(now);
  const fits =
    given && member
      ? checker.isTypeAssignableTo(
          checker.getTypeOfSymbol(given),
          checker.getTypeOfSymbol(member),
        )
      : conforms(checker, call);
  return fits
    ? undefined
    : `"${now}" has to be ${newParameterType ?? 'of another type'} now.`;
}
