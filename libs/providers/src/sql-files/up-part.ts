/** The comments by which goose, sql-migrate and dbmate divide a file. */
const DIRECTION = /^\s*--\s*(?:\+goose\s+|\+migrate\s+|migrate:)(up|down)\b/i;
const STATEMENT_END = /^\s*--\s*\+(?:goose|migrate)\s+StatementEnd\b/i;

/** Blanks the down part of a migration. Every other line keeps its number. */
export function upPartOf(text: string, separator: ';' | 'GO'): string {
  if (!/\+goose|\+migrate|migrate:/i.test(text)) return text;
  let up = true;
  return text
    .split('\n')
    .map((line) => {
      const direction = DIRECTION.exec(line)?.[1];
      if (direction) up = direction.toLowerCase() === 'up';
      // These markers end a statement even where no semicolon does.
      if (direction ?? STATEMENT_END.test(line)) return separator;
      return up ? line : '';
    })
    .join('\n');
}
