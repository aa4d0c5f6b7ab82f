import type { Column } from '@nx-schema/model';
import type { Expr, ExprCall, ExprRef } from 'pgsql-ast-parser';

/** What is certain about a value. In doubt it is nullable, with no origin. */
export interface Trace {
  nullable: boolean;
  /** The column that it is an unchanged copy of. */
  origin?: Column;
}

export const UNKNOWN: Trace = { nullable: true };

export interface Context {
  resolve(reference: ExprRef): Trace;
  /** With `GROUP BY`, every aggregate sees at least one row. */
  grouped: boolean;
}

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const NEVER_NULL =
  words(`count exists row_number rank dense_rank percent_rank cume_dist now clock_timestamp
  gen_random_uuid random concat row json_build_object jsonb_build_object json_build_array jsonb_build_array`);

/** Null only when an argument is. */
const NULL_PRESERVING =
  words(`lower upper initcap btrim ltrim rtrim length char_length replace left right lpad rpad
  md5 substr split_part abs round ceil floor trunc date_trunc`);

const AGGREGATES = words(
  'sum avg min max bool_and bool_or every string_agg array_agg json_agg jsonb_agg',
);

const NULL_PRESERVING_OPERATORS = words(
  '+ - * / % || = != < <= > >= AND OR LIKE ILIKE',
);

export function traceExpression(expression: Expr, context: Context): Trace {
  return expression.type === 'ref'
    ? context.resolve(expression)
    : { nullable: !isNeverNull(expression, context) };
}

function isNeverNull(expression: Expr, context: Context): boolean {
  const holds = (operand: Expr | null | undefined): boolean =>
    !!operand && isNeverNull(operand, context);
  switch (expression.type) {
    case 'ref':
      return !context.resolve(expression).nullable;
    case 'string':
    case 'integer':
    case 'numeric':
    case 'boolean':
    case 'array':
    case 'array select':
      return true;
    case 'keyword':
      return expression.keyword !== 'current_schema';
    case 'cast':
      // A JSON null becomes a SQL null when it is cast to a number or a boolean.
      return (
        holds(expression.operand) && !mayBeJson(expression.operand, context)
      );
    case 'unary':
      return expression.op.startsWith('IS ') || holds(expression.operand);
    case 'binary':
      return (
        !expression.opSchema &&
        NULL_PRESERVING_OPERATORS.has(expression.op) &&
        holds(expression.left) &&
        holds(expression.right)
      );
    case 'case':
      return (
        holds(expression.else) &&
        expression.whens.every(({ value }) => holds(value))
      );
    case 'call':
      return callIsNeverNull(expression, context);
    case 'select': {
      const counted = expression.columns?.[0]?.expr;
      const givesOneRow =
        !expression.groupBy && !expression.having && !expression.limit;
      return (
        givesOneRow &&
        counted?.type === 'call' &&
        isBuiltIn(counted) &&
        counted.function.name === 'count' &&
        !counted.over
      );
    }
    default:
      return false;
  }
}

function callIsNeverNull(call: ExprCall, context: Context): boolean {
  const { name } = call.function;
  const holds = (argument: Expr): boolean => isNeverNull(argument, context);
  if (!isBuiltIn(call)) return false;
  if (NEVER_NULL.has(name)) return true;
  if (['coalesce', 'greatest', 'least'].includes(name))
    return call.args.some(holds);
  if (AGGREGATES.has(name))
    return (
      context.grouped && !call.filter && !call.over && call.args.every(holds)
    );
  // Of a range, `lower` and `upper` give its bounds, which it may not have.
  if (name === 'lower' || name === 'upper')
    return call.args.every(
      (argument) => holds(argument) && isText(argument, context),
    );
  return NULL_PRESERVING.has(name) && call.args.every(holds);
}

/** The catalog qualifies every function but the system's own. */
function isBuiltIn(call: ExprCall): boolean {
  return call.function.schema === undefined;
}

function isText(expression: Expr, context: Context): boolean {
  if (expression.type === 'cast')
    return expression.to.kind !== 'array' && expression.to.name === 'text';
  return (
    expression.type === 'ref' &&
    context.resolve(expression).origin?.dataType.kind === 'string'
  );
}

function mayBeJson(expression: Expr, context: Context): boolean {
  if (expression.type === 'cast')
    return expression.to.kind !== 'array' && expression.to.name === 'jsonb';
  if (expression.type === 'ref')
    return context.resolve(expression).origin?.dataType.kind === 'json';
  if (expression.type === 'call')
    return expression.args.some((argument) => mayBeJson(argument, context));
  return (
    expression.type === 'case' &&
    expression.whens.some(({ value }) => mayBeJson(value, context))
  );
}
