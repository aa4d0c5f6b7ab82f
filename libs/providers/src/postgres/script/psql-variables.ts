import type { Expansion } from '../../sql-files/expansion';
import { quoteName, quoteText } from '../quote';
import { applyEdits, type Edit } from './edits';
import { is, tokenize } from './lexer';
import { statementOf, type Statement } from './statement';

/** The name and value in the argument of `\set`, whose parts psql joins. */
export function parseAssignment(
  argument: string,
): [name: string, value: string] {
  const [name = '', ...parts] = argument.match(/'(?:[^']|'')*'|[^\s']+/g) ?? [];
  const unquoted = parts.map((part) =>
    part.startsWith("'") ? part.slice(1, -1).replaceAll("''", "'") : part,
  );
  return [name, unquoted.join('')];
}

/** Fills in `:name`, `:'name'` and `:"name"`. Like psql, it leaves unset ones. */
export function substituteVariables(
  statement: Statement,
  variables: Map<string, string>,
  expansion: Expansion,
): Statement {
  const { sql, position } = statement;
  if (variables.size === 0 || !sql.includes(':')) return statement;
  const tokens = tokenize(sql);
  const edits = tokens.flatMap((colon, index): Edit[] => {
    const next = tokens[index + 1];
    if (!is(colon, ':') || next?.start !== colon.end) return [];
    const written = sql.slice(next.start, next.end);
    const value = variables.get(
      next.kind === 'word' ? written : written.slice(1, -1),
    );
    if (value === undefined) return [];
    expansion.grow(value.length - written.length, () => position);
    const text =
      next.kind === 'word'
        ? value
        : next.kind === 'name'
          ? quoteName(value)
          : quoteText(value);
    return [{ start: colon.start, end: next.end, text }];
  });
  return { ...statement, ...statementOf(applyEdits(sql, edits), position) };
}
