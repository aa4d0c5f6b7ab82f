import { nameOf } from '../syntax/cursor';
import { tryParseText } from '../syntax/parse-script';
import { parseType } from '../syntax/parse-type';
import type { Expression } from '../syntax/query-ast';
import { literalOf } from './allowed-values';
import { callBuiltIn, MEMBER_VALUES } from './functions';
import { arithmetic, either, numberLiteral } from './operators';
import { findColumn, type Scope } from './scope';
import { sized } from './sql-type';
import { typeQuery } from './type-query';
import { UNKNOWN, type Value } from './value';

const NULL: Value = { type: { name: 'int' }, nullable: true, isNull: true };

const NULLABLE_TO_THE_SERVER =
  /^(coalesce|greatest|least|count(_big)?|row_number|(dense_)?rank|ntile)$/i;

/** Where the server calls a value nullable that never is, as it does a conversion, so do we. */
export function typeExpression(expression: Expression, scope: Scope): Value {
  const typeOf = (inner: Expression): Value => typeExpression(inner, scope);
  switch (expression.kind) {
    case 'null':
      return NULL;
    case 'number':
      return numberLiteral(expression.text);
    case 'string': {
      const { text, unicode } = expression;
      return {
        type: sized(
          unicode ? 'nvarchar' : 'varchar',
          text.length > (unicode ? 4000 : 8000) ? Infinity : text.length,
        ),
        nullable: false,
      };
    }
    case 'variable': {
      const name = expression.name.toLowerCase();
      return name.startsWith('@@')
        ? callBuiltIn(name, [], [])
        : { type: scope.variables.get(name), nullable: true };
    }
    case 'column': {
      const { parts } = expression;
      if (parts.join().toLowerCase() === '$action')
        return { type: sized('nvarchar', 10), nullable: false };
      const isProperty =
        parts.length > 1 && findColumn(scope, parts.slice(0, -1));
      return (
        findColumn(scope, parts) ??
        (isProperty ? typeMember(parts.at(-1) ?? '', [], scope) : UNKNOWN)
      );
    }
    case 'unary': {
      const { type, nullable, digits } = typeOf(expression.operand);
      const widens = expression.operator === '-' && type?.name === 'tinyint';
      return {
        type: widens ? { name: 'smallint' } : type,
        nullable: nullable || expression.operand.kind !== 'number',
        digits,
      };
    }
    case 'binary': {
      const left = typeOf(expression.left);
      if (expression.operator === 'collate') return left;
      if (expression.operator !== 'at time zone')
        return arithmetic(expression.operator, left, typeOf(expression.right));
      const precision =
        left.type?.precision ??
        (left.type?.name === 'datetime'
          ? 3
          : left.type?.name === 'smalldatetime'
            ? 0
            : 7);
      return { type: { name: 'datetimeoffset', precision }, nullable: true };
    }
    case 'call':
      return typeCall(expression, scope);
    case 'member': {
      const { target, name, isStatic } = expression;
      if (!isStatic || target.kind !== 'column')
        return typeMember(name, expression.arguments ?? [], scope);
      return {
        type: scope.objects.type({ ...nameOf(target.parts), arguments: [] }, 1),
        nullable: true,
      };
    }
    case 'convert': {
      const type = scope.objects.type(expression.type, 30);
      if (!expression.identity) return { type, nullable: true };
      const [start = '1', increment = '1'] = [
        expression.operand,
        expression.style,
      ].map((given) => given && literalOf(given));
      return {
        type,
        nullable: false,
        identity: { generation: 'always', start, increment },
      };
    }
    case 'case':
      return either([
        ...expression.branches.map(([, then]) => typeOf(then)),
        expression.otherwise ? typeOf(expression.otherwise) : NULL,
      ]);
    case 'next value':
      return scope.objects.value(expression.sequence, scope.home) ?? UNKNOWN;
    case 'subquery':
      return {
        type: typeQuery(expression.query, scope).outputs[0]?.type,
        nullable: true,
      };
    default:
      return UNKNOWN;
  }
}

function typeCall(
  { parts, arguments: given }: Extract<Expression, { kind: 'call' }>,
  scope: Scope,
): Value {
  const name = parts.at(-1) ?? '';
  if (parts.length === 1) {
    const value = callBuiltIn(
      name.toLowerCase(),
      given.map((argument) => typeExpression(argument, scope)),
      given,
    );
    return scope.isStored && NULLABLE_TO_THE_SERVER.test(name)
      ? { ...value, nullable: true }
      : value;
  }
  // `dbo.f(…)` and `doc.value(…)` look alike.
  return (
    scope.objects.value(nameOf(parts), scope.home) ??
    typeMember(name, given, scope)
  );
}

function typeMember(
  name: string,
  [, type]: Expression[],
  { objects }: Scope,
): Value {
  if (name.toLowerCase() !== 'value' || type?.kind !== 'string')
    return MEMBER_VALUES.get(name.toLowerCase()) ?? UNKNOWN;
  const typeName = tryParseText(type.text, parseType);
  return { type: typeName && objects.type(typeName, 1), nullable: true };
}
