import { fingerprint, type Diagnostic } from '@nx-schema/model';
import type { SqlSource } from '../../provider';
import { tokenize } from './lexer';
import { readScripts } from './read-scripts';

export function fingerprintStatements(source: SqlSource): string {
  const diagnostics: Diagnostic[] = [];
  const statements = readScripts(source, diagnostics)
    .flat()
    .flatMap((script) => script.statements);
  return fingerprint([
    ...statements.flatMap(({ sql, rows = '' }) => [fingerprintCode(sql), rows]),
    ...diagnostics.map(({ message }) => message),
  ]);
}

/** Blind to comments, spacing and the case of keywords. */
export function fingerprintCode(sql: string): string {
  return fingerprint([
    tokenize(sql)
      .map(({ kind, value }) => `${kind} ${value}`)
      .join('\0'),
  ]);
}
