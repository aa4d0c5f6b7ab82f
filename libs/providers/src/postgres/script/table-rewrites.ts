import { applyEdits, editOf, type Edit } from './edits';
import { closingIndex, is, tokenize, type Token } from './lexer';

/** The first and last token of a constraint, and the column that it is written on. */
interface Clause {
  first: number;
  last: number;
  column?: Token;
}

/**
 * Splits `CREATE TABLE` into the table without its foreign keys and statements
 * that add them: the only way to create tables that refer to each other.
 */
export function splitForeignKeys(sql: string): {
  table: string;
  foreignKeys: string[];
} {
  const tokens = tokenize(sql);
  const textOf = (first: number, last: number): string =>
    sql.slice(tokens[first]?.start, tokens[last]?.end);
  const open = tokens.findIndex((token) => is(token, '('));
  const table = textOf(
    is(tokens[open - 2], '.') ? open - 3 : open - 1,
    open - 1,
  );
  const clauses = findClauses(
    tokens,
    ['foreign', 'references'],
    endOfReference,
  );

  return {
    table: withoutClauses(sql, tokens, clauses),
    foreignKeys: clauses.map(({ first, last, column }) => {
      if (!column) return `ALTER TABLE ${table} ADD ${textOf(first, last)}`;
      const named = is(tokens[first], 'constraint');
      const name = named ? `${textOf(first, first + 1)} ` : '';
      const key = `FOREIGN KEY (${sql.slice(column.start, column.end)})`;
      return `ALTER TABLE ${table} ADD ${name}${key} ${textOf(named ? first + 2 : first, last)}`;
    }),
  };
}

/** `CREATE TABLE` without the constraints that depend on operators or index methods. */
export function withoutChecks(sql: string): string {
  const tokens = tokenize(sql);
  const clauses = findClauses(tokens, ['check', 'exclude'], (_, keyword) =>
    closingIndex(tokens, keyword + 1),
  );
  return withoutClauses(sql, tokens, clauses);
}

/** A table or a view without its `WITH (…)` storage options. */
export function withoutStorageOptions(sql: string): string {
  const tokens = tokenize(sql);
  for (let index = 0; index < tokens.length; index++) {
    if (is(tokens[index], '(')) index = closingIndex(tokens, index);
    else if (is(tokens[index], 'with') && is(tokens[index + 1], '(')) {
      return applyEdits(sql, [
        editOf(tokens, index, closingIndex(tokens, index + 1)),
      ]);
    }
  }
  return sql;
}

function findClauses(
  tokens: Token[],
  keywords: string[],
  endOf: (tokens: Token[], keyword: number) => number,
): Clause[] {
  const clauses: Clause[] = [];
  for (const { first, last } of elementsOf(tokens)) {
    const lead = is(tokens[first], 'constraint') ? first + 2 : first;
    // `exclude` is not reserved, so it may be a column's name.
    if (
      is(tokens[lead], ...keywords) &&
      is(tokens[lead + 1], 'key', 'using', '(')
    ) {
      clauses.push({ first, last });
      continue;
    }
    for (let index = first + 1; index <= last; index++) {
      if (is(tokens[index], '(')) index = closingIndex(tokens, index);
      else if (is(tokens[index], ...keywords)) {
        const start = is(tokens[index - 2], 'constraint') ? index - 2 : index;
        index = endOf(tokens, index);
        clauses.push({ first: start, last: index, column: tokens[first] });
      }
    }
  }
  return clauses;
}

/** The columns and constraints between the table's brackets. */
function elementsOf(tokens: Token[]): Clause[] {
  const open = tokens.findIndex((token) => is(token, '('));
  const close = closingIndex(tokens, open);
  const elements: Clause[] = [];
  for (
    let first = open + 1, index = first;
    open !== -1 && index <= close;
    index++
  ) {
    if (index === close || is(tokens[index], ',')) {
      elements.push({ first, last: index - 1 });
      first = index + 1;
    } else if (is(tokens[index], '(', '[')) index = closingIndex(tokens, index);
  }
  return elements;
}

const REFERENCE_OPTION =
  /^(match \w+|on (delete|update) (no action|set null|set default|\w+)|(not )?(deferrable|enforced)|initially \w+)/;

function endOfReference(tokens: Token[], keyword: number): number {
  let last = keyword + (is(tokens[keyword + 2], '.') ? 3 : 1);
  for (;;) {
    if (is(tokens[last + 1], '(')) last = closingIndex(tokens, last + 1);
    const following = tokens
      .slice(last + 1, last + 5)
      .map(({ value }) => value);
    const option = REFERENCE_OPTION.exec(following.join(' '))?.[0];
    if (!option) return last;
    last += option.split(' ').length;
  }
}

function withoutClauses(
  sql: string,
  tokens: Token[],
  clauses: Clause[],
): string {
  const edits = clauses.map(({ first, last, column }): Edit => {
    const afterComma = !column && is(tokens[first - 1], ',');
    return editOf(tokens, afterComma ? first - 1 : first, last);
  });
  const stripped = applyEdits(sql, edits);
  // A constraint that came first leaves the comma after it behind.
  const rest = tokenize(stripped);
  const stray = rest.findIndex((token) => is(token, '(')) + 1;
  return is(rest[stray], ',')
    ? applyEdits(stripped, [editOf(rest, stray, stray)])
    : stripped;
}
