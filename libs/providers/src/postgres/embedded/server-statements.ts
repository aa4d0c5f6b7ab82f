import { CODES, warning } from '@nx-schema/model';
import type { Statement } from '../script/statement';
import type { Load } from './load';

/**
 * Statements about a server, its logins or a client's session. None can change
 * the model, several hold passwords, and some would break the embedded engine.
 */
const NOT_ABOUT_THE_SCHEMA = [
  /^(create|alter|drop) (database|role|user|group|tablespace|publication|subscription)\b/,
  /^comment on (database|role|tablespace|publication|subscription|extension)\b/,
  /^(grant|revoke) .*\bon (database|tablespace|parameter)\b/,
  /^(alter system|security label|reassign owned|load|listen|notify|vacuum|analy[sz]e|checkpoint)\b/,
  /^(set|reset) (session |local )?(role|session authorization|authorization|names|transaction|session characteristics|characteristics)\b/,
  /^set (session |local )?(\w+_timeout|client_encoding|default_(tablespace|table_access_method|with_oids|transaction_\w+))\b/,
];

const SETS_DEFAULT_PATH = /^alter (database|role|user) .*\bset search_path\b/;

/** Deals with a statement that is not for the engine, and tells whether it was one. */
export function takeServerStatement(statement: Statement, load: Load): boolean {
  const { opening, sql, rows } = statement;
  if (SETS_DEFAULT_PATH.test(opening)) {
    load.searchPath =
      /\bsearch_path\s*(?:=|to\b)\s*(.+)/is.exec(sql)?.[1] ?? load.searchPath;
  }
  if (opening.startsWith('copy ') && rows === undefined) {
    if (
      /\bfrom\s+(program\s|pstdin\b|e?'|[^\s(]+\.\w+)/i.test(sql) &&
      !opening.startsWith('copy (')
    )
      skipRows(statement, load);
    return true;
  }
  const grantsMembership =
    /^(grant|revoke)\b/.test(opening) && !/\bon\b/i.test(sql);
  return (
    grantsMembership || NOT_ABOUT_THE_SCHEMA.some((form) => form.test(opening))
  );
}

function skipRows({ position }: Statement, load: Load): void {
  if (load.skippedRows.has(position.file)) return;
  load.skippedRows.add(position.file);
  const message =
    'Rows that this script copies from files or programs are not loaded. The model is the same without them; to have them in the embedded API, use INSERT or COPY … FROM stdin.';
  load.diagnostics.push(warning(CODES.dataSkipped, message, position));
}
