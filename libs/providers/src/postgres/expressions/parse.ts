import type * as Parser from 'pgsql-ast-parser';
import type { Expr, Statement } from 'pgsql-ast-parser';
import { parseCommonForm } from './common-forms';

/** The parser's time grows faster than its input, so longer text is not tried. */
const MAX_LENGTH = 50_000;

/** The parser knows only part of the language; callers assume the least without it. */
export function tryParse(sql: string): Statement | undefined {
  if (sql.length > MAX_LENGTH) return undefined;
  const common = parseCommonForm(sql);
  if (common) return common;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- many schemas have only the common forms
  const { parseFirst } = require('pgsql-ast-parser') as typeof Parser;
  try {
    return parseFirst(sql);
  } catch {
    return undefined;
  }
}

export function tryParseExpression(expression: string): Expr | undefined {
  const statement = tryParse(`SELECT ${expression}`);
  return statement?.type === 'select'
    ? statement.columns?.[0]?.expr
    : undefined;
}

/** The parser leaves the doubled quotes of a quoted name in place. */
export function nameOf(parsed: string): string {
  return parsed.replaceAll('""', '"');
}
