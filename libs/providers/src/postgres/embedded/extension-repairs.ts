import { CODES, warning } from '@nx-schema/model';
import { quoteName } from '../quote';
import { applyEdits, editOf, type Edit } from '../script/edits';
import { closingIndex, is, isIdentifier, tokenize } from '../script/lexer';
import type { Statement } from '../script/statement';
import { withoutChecks, withoutStorageOptions } from '../script/table-rewrites';
import { causeOf, isAbsence, SQLSTATE, type MissingObject } from './failure';
import type { Load } from './load';
import { createHidden, type Remedy, type Repair, type Setback } from './repair';

/** Statements that must not be lost for the sake of a function. */
const DEFINES_COLUMNS =
  /^(create (\w+ ){0,3}(table|view|domain)|alter (table|domain)) /;
const CREATES_TABLE = /^create (\w+ )?table /;

/** What a stand-in function is tried as, after the type that the server asks for. */
const RESULT_TYPES = [
  'boolean',
  'double precision',
  'integer',
  'timestamptz',
  'jsonb',
];
const UNKNOWN_RESULT = 'unknown';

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

/** Makes up a function, then tries result types until the statement accepts one. */
class StandInFunctions {
  #latest: { signature: string; untried: string[] } | undefined;

  async repair(
    { statement, failure, missing }: Setback,
    load: Load,
  ): Promise<Remedy | undefined> {
    if (
      missing?.kind === 'function' &&
      missing.signature !== undefined &&
      DEFINES_COLUMNS.test(statement.opening)
    ) {
      return (await this.#create(missing, statement, load))
        ? statement
        : undefined;
    }
    const wrongType =
      failure.code === SQLSTATE.datatypeMismatch ||
      failure.code === SQLSTATE.undefinedFunction;
    if (!this.#latest || !wrongType || this.#latest.untried.length === 0)
      return undefined;
    const { signature, untried } = this.#latest;
    const type =
      /is of type (.+) but default expression/.exec(failure.message)?.[1] ??
      untried.shift() ??
      '';
    const dropped = await load.engine.succeeds(
      `ALTER EXTENSION plpgsql DROP FUNCTION ${signature}; DROP FUNCTION ${signature}`,
    );
    return dropped && (await defineFunction(signature, type, load))
      ? statement
      : undefined;
  }

  async #create(
    { schema, name, signature = '' }: MissingObject,
    { position }: Statement,
    load: Load,
  ): Promise<boolean> {
    const parameters = signature
      .replace(/\w+ => /g, '')
      .replace(/(^|, )unknown(?=,|$)/g, '$1text');
    this.#latest = {
      signature: `${quoteName(schema, name)}(${parameters})`,
      untried: [...RESULT_TYPES],
    };
    await createStandInType('public', UNKNOWN_RESULT, load);
    if (
      !(await defineFunction(
        this.#latest.signature,
        quoteName('public', UNKNOWN_RESULT),
        load,
      ))
    )
      return false;
    const message = `The function ${name} is taken to belong to ${blame(load)}. In the embedded API it gives null.`;
    load.diagnostics.push(warning(CODES.extensionMissing, message, position));
    return true;
  }
}

function defineFunction(
  signature: string,
  result: string,
  load: Load,
): Promise<boolean> {
  return createHidden(
    load,
    'FUNCTION',
    signature,
    `RETURNS ${result} IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'`,
  );
}

async function createStandInType(
  schema: string | undefined,
  name: string,
  load: Load,
): Promise<boolean> {
  const current = await load.engine.attempt('SELECT current_schema()');
  const home = schema ?? (current.failure ? undefined : current.rows[0]?.[0]);
  if (
    typeof home !== 'string' ||
    !(await createHidden(load, 'DOMAIN', quoteName(home, name), 'AS text'))
  )
    return false;
  load.standInTypes.push({ schema: home, name });
  return true;
}

const simplifyTable: Repair = ({ statement, failure, missing }, load) => {
  if (!CREATES_TABLE.test(statement.opening)) return undefined;
  const needsOperator =
    failure.code === SQLSTATE.undefinedFunction ||
    (failure.code === SQLSTATE.undefinedObject && missing?.kind !== 'type');
  const hasUnknownOption = failure.message.startsWith('unrecognized parameter');
  if (!needsOperator && !hasUnknownOption) return undefined;
  const sql = hasUnknownOption
    ? withoutStorageOptions(statement.sql)
    : withoutChecks(statement.sql);
  if (sql === statement.sql) return undefined;
  const lost = hasUnknownOption
    ? 'storage options'
    : 'CHECK and EXCLUDE constraints';
  const message = `The table "${statement.creates?.name ?? ''}" is read without its ${lost}, which need ${blame(load)}: ${causeOf(failure)}.`;
  load.diagnostics.push(
    warning(CODES.extensionMissing, message, statement.position),
  );
  return { ...statement, sql };
};

const skipStatement: Repair = ({ statement, failure, missing }, load) => {
  const { opening, position } = statement;
  // An extension has tables of its own, but the user's definitions rarely build on them.
  const isUsersOwn =
    CREATES_TABLE.test(opening) ||
    failure.code === SQLSTATE.undefinedColumn ||
    (missing?.kind === 'schema' &&
      statement.creates?.schema === missing.name) ||
    (failure.code === SQLSTATE.undefinedTable &&
      !/^(insert|copy|grant|revoke|select)\b/.test(opening));
  if (
    isUsersOwn ||
    !(
      isAbsence(failure) || failure.message.startsWith('unrecognized parameter')
    )
  )
    return undefined;
  const message = `The statement is skipped, as it seems to need ${blame(load)}: ${causeOf(failure)}.`;
  load.diagnostics.push(warning(CODES.extensionMissing, message, position));
  return 'skip';
};

function blame({ missingExtensions }: Load): string {
  return `an extension that is not available (${missingExtensions.join(', ')})`;
}
