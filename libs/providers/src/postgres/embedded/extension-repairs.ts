import { CODES, warning } from '@nx-schema/model';
import { quoteName } from '../quote';
import { applyEdits, editOf, type Edit } from '../script/edits';
import { closingIndex, is, isIdentifier, tokenize } from '../script/lexer';
import type { Statement } from '../script/statement';
import { withoutChecks, withoutStorageOptions } from '../script/table-rewrites';
import { causeOf, isAbsence, SQLSTATE } from './failure';
import { createHidden, type Repair } from './repair';
import {
  blame,
  createStandInType,
  DEFINES_COLUMNS,
  StandInFunctions,
} from './stand-ins';

const CREATES_TABLE = /^create (\w+ )?table /;

/**
 * Repairs for one statement that needs what a missing extension would bring.
 * They are a last resort, since the user's own files may define the same name.
 */
export function extensionRepairs(): Repair[] {
  const functions = new StandInFunctions();
  const repairs: Repair[] = [
    createType,
    foldTypeModifiers,
    createSupportObject,
    (setback, load) => functions.repair(setback, load),
    simplifyTable,
    skipStatement,
  ];
  return repairs.map(
    (repair) => (setback, load) =>
      load.missingExtensions.length > 0 ? repair(setback, load) : undefined,
  );
}

const createType: Repair = async ({ statement, missing }, load) =>
  missing?.kind === 'type' &&
  (await createStandInType(missing.schema, missing.name, load))
    ? statement
    : undefined;

/** A domain takes no modifiers, so `geometry(Point, 4326)` becomes a name of its own. */
const foldTypeModifiers: Repair = (
  { statement, failure },
  { standInTypes },
) => {
  const type = /^type modifier is not allowed for type "(?:.*\.)?(.+)"/.exec(
    failure.message,
  )?.[1];
  if (!standInTypes.some(({ name }) => name === type)) return undefined;
  const { sql } = statement;
  const tokens = tokenize(sql);
  const edits = tokens.flatMap((token, index): Edit[] => {
    if (token.value !== type || !is(tokens[index + 1], '(') || index < 5)
      return [];
    const close = closingIndex(tokens, index + 1);
    const before = tokens[index - (is(tokens[index - 1], '.') ? 3 : 1)];
    if (
      !(isIdentifier(before) || is(before, '::')) ||
      is(before, 'references', 'table')
    )
      return [];
    const modifiers = sql
      .slice(token.end, tokens[close]?.end)
      .replace(/\s/g, '');
    return [editOf(tokens, index, close, quoteName(type + modifiers))];
  });
  return edits.length > 0
    ? { ...statement, sql: applyEdits(sql, edits) }
    : undefined;
};

const createSupportObject: Repair = async ({ statement, missing }, load) => {
  if (!missing) return undefined;
  const create = (kind: string, definition?: string): Promise<boolean> =>
    createHidden(load, kind, quoteName(missing.name), definition);
  const created =
    (missing.kind === 'language' &&
      (await create('LANGUAGE', 'HANDLER plpgsql_call_handler'))) ||
    (missing.kind === 'foreign-data wrapper' &&
      (await create('FOREIGN DATA WRAPPER'))) ||
    (missing.kind === 'schema' &&
      isUsedNotFilled(statement, missing.name) &&
      (await create('SCHEMA'))) ||
    (missing.kind === 'access method' &&
      CREATES_TABLE.test(statement.opening) &&
      (await create(
        'ACCESS METHOD',
        'TYPE TABLE HANDLER heap_tableam_handler',
      )));
  return created ? statement : undefined;
};

/** A schema that the user puts objects in is theirs to create, not an extension's. */
function isUsedNotFilled(
  { creates, opening }: Statement,
  schema: string,
): boolean {
  return creates?.schema !== schema && DEFINES_COLUMNS.test(opening);
}

const simplifyTable: Repair = ({ statement, failure, missing }, load) => {
  const { creates } = statement;
  if (creates?.kind !== 'table' && creates?.kind !== 'view') return undefined;
  const needsOperator =
    creates.kind === 'table' &&
    (failure.code === SQLSTATE.undefinedFunction ||
      (failure.code === SQLSTATE.undefinedObject && missing?.kind !== 'type'));
  const hasUnknownOption = failure.message.startsWith('unrecognized parameter');
  if (!needsOperator && !hasUnknownOption) return undefined;
  const sql = hasUnknownOption
    ? withoutStorageOptions(statement.sql)
    : withoutChecks(statement.sql);
  if (sql === statement.sql) return undefined;
  const lost = hasUnknownOption
    ? 'storage options'
    : 'CHECK and EXCLUDE constraints';
  const message = `The ${creates.kind} "${creates.name}" is read without its ${lost}, which need ${blame(load)}: ${causeOf(failure)}.`;
  load.diagnostics.push(
    warning(CODES.extensionMissing, message, statement.position),
  );
  return { ...statement, sql };
};

const skipStatement: Repair = ({ statement, failure, missing }, load) => {
  const { opening, position, creates, sql } = statement;
  // An extension has tables of its own, but the user's definitions rarely build on them.
  const isUsersOwn =
    CREATES_TABLE.test(opening) ||
    (opening.startsWith('do ') && /\bcreate\s+table\b/i.test(sql)) ||
    failure.code === SQLSTATE.undefinedColumn ||
    (missing?.kind === 'schema' && creates?.schema === missing.name) ||
    (failure.code === SQLSTATE.undefinedTable &&
      !/^(insert|copy|grant|revoke|select)\b/.test(opening));
  if (
    isUsersOwn ||
    !(
      isAbsence(failure) || failure.message.startsWith('unrecognized parameter')
    )
  )
    return undefined;
  const subject = creates
    ? `The ${creates.kind} "${creates.name}"`
    : 'The statement';
  const message = `${subject} is skipped, as it seems to need ${blame(load)}: ${causeOf(failure)}.`;
  load.diagnostics.push(warning(CODES.extensionMissing, message, position));
  return 'skip';
};
