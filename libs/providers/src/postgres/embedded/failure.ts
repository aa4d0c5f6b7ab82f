import { CODES, error, positionAt, type Diagnostic } from '@nx-schema/model';
import type { Statement } from '../script/statement';

/** The server's answer to a statement that it refused. */
export interface Failure {
  /** The SQLSTATE. */
  code: string;
  message: string;
  hint?: string;
  /** Where in the statement, in characters from 1. */
  position?: string;
  schema?: string;
  table?: string;
}

export interface MissingObject {
  /** As the message has it: `relation`, `type`, `function`, `role`. */
  kind: string;
  schema?: string;
  name: string;
  /** A function's argument types. */
  signature?: string;
}

/** https://www.postgresql.org/docs/current/errcodes-appendix.html */
export const SQLSTATE = {
  foreignKeyViolation: '23503',
  undefinedSchema: '3F000',
  syntaxError: '42601',
  undefinedColumn: '42703',
  undefinedObject: '42704',
  datatypeMismatch: '42804',
  noMatchingKey: '42830',
  undefinedFunction: '42883',
  undefinedTable: '42P01',
  duplicateSchema: '42P06',
} as const;

const ABSENCES: string[] = [
  SQLSTATE.undefinedSchema,
  SQLSTATE.undefinedColumn,
  SQLSTATE.undefinedObject,
  SQLSTATE.undefinedFunction,
  SQLSTATE.undefinedTable,
];

export function isAbsence({ code }: Failure): boolean {
  return ABSENCES.includes(code);
}

/** Whether running some other file first could make the statement succeed. */
export function mayNeedAnotherFile(failure: Failure): boolean {
  return (
    isAbsence(failure) ||
    failure.code === SQLSTATE.noMatchingKey ||
    failure.code === SQLSTATE.foreignKeyViolation ||
    /^required extension|^there is no (primary key|unique or exclusion)|is only a shell$/.test(
      failure.message,
    )
  );
}

/** Embedded PostgreSQL always speaks English, so its messages can be read. */
export function missingObjectOf({
  message,
}: Failure): MissingObject | undefined {
  const [, kind, quoted, bare, signature] =
    /^([a-z -]+?) (?:"(.+?)"(?: for .*| of relation .*)?|([^\s(]+)(?:\((.*)\))?) does not exist/s.exec(
      message,
    ) ?? [];
  const text = quoted ?? bare?.replaceAll('"', '');
  if (!kind || !text) return undefined;
  const dot = /^(database|role|schema|column|collation|tablespace)$/.test(kind)
    ? -1
    : text.indexOf('.');
  return {
    kind,
    schema: dot === -1 ? undefined : text.slice(0, dot),
    name: text.slice(dot + 1).replace(/(\[\])+$/, ''),
    signature,
  };
}

/** The server's words, without the string literals, which may be secrets. */
export function causeOf({ message }: Failure): string {
  const safe = message
    .replace(/ at or near "(?:[eE]?'|\$|\/\*).*/s, '')
    .replace(/^(invalid input .*?): ".*/s, '$1');
  return (safe.split('\n')[0] ?? '').slice(0, 300);
}

export function errorFor(
  { sql, position, creates }: Statement,
  failure: Failure,
): Diagnostic {
  const offset = Array.from(sql)
    .slice(0, Number(failure.position ?? 1) - 1)
    .join('').length;
  const subject = creates
    ? `The statement for ${creates.kind} "${creates.name}"`
    : 'The statement';
  const advice =
    failure.hint ??
    (isAbsence(failure)
      ? 'Correct the name, or add the file that creates it to "source.sql".'
      : 'Correct the statement.');
  return error(
    CODES.statementFailed,
    `${subject} failed: ${causeOf(failure)}. ${advice.split('\n')[0] ?? ''}`,
    positionAt(position, sql, offset),
  );
}
