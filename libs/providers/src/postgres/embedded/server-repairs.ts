import { CODES, warning } from '@nx-schema/model';
import { quoteName } from '../quote';
import { applyEdits, editOf, type Edit } from '../script/edits';
import { is, tokenize } from '../script/lexer';
import { causeOf, isAbsence, SQLSTATE } from './failure';
import { createHidden, type Repair } from './repair';

/** Migration tools keep these themselves, and migrations sometimes edit them. */
const BOOKKEEPING_TABLES = new Map([
  [
    '_prisma_migrations',
    '(id text, checksum text, finished_at timestamptz, migration_name text, logs text, rolled_back_at timestamptz, started_at timestamptz, applied_steps_count int)',
  ],
  [
    'flyway_schema_history',
    '(installed_rank int, version text, description text, type text, script text, checksum int, installed_by text, installed_on timestamp, execution_time int, success boolean)',
  ],
]);

const createRole: Repair = async ({ statement, missing }, { engine }) =>
  missing?.kind === 'role' &&
  (await engine.succeeds(`CREATE ROLE ${quoteName(missing.name)} SUPERUSER`))
    ? statement
    : undefined;

/** Only a `DO` block gets this far with the name of a database. */
const createDatabase: Repair = async ({ statement, missing }, { engine }) =>
  missing?.kind === 'database' &&
  (await engine.succeeds(`CREATE DATABASE ${quoteName(missing.name)}`))
    ? statement
    : undefined;

/** Hosted platforms have a schema ready for extensions, which their dumps leave out. */
export const createExtensionSchema: Repair = async (
  { statement, missing },
  load,
) =>
  statement.creates?.kind === 'extension' &&
  missing?.kind === 'schema' &&
  (await createHidden(load, 'SCHEMA', quoteName(missing.name)))
    ? statement
    : undefined;

const createBookkeepingTable: Repair = async (
  { statement, missing, migration },
  load,
) => {
  const columns =
    migration &&
    missing?.kind === 'relation' &&
    BOOKKEEPING_TABLES.get(missing.name);
  return columns &&
    (await createHidden(
      load,
      'TABLE',
      quoteName(missing.schema, missing.name),
      columns,
    ))
    ? statement
    : undefined;
};

const useDefaultTablespace: Repair = ({ statement, missing }) => {
  if (missing?.kind !== 'tablespace') return undefined;
  const tokens = tokenize(statement.sql);
  const edits = tokens.flatMap((token, index): Edit[] => {
    if (!is(token, 'tablespace') || tokens[index + 1]?.value !== missing.name)
      return [];
    if (is(tokens[index - 1], 'set'))
      return [editOf(tokens, index + 1, index + 1, 'pg_default')];
    return [
      editOf(
        tokens,
        is(tokens[index - 2], 'using') && is(tokens[index - 1], 'index')
          ? index - 2
          : index,
        index + 1,
      ),
    ];
  });
  return edits.length > 0
    ? { ...statement, sql: applyEdits(statement.sql, edits) }
    : undefined;
};

/** A server has a collation for each locale of its system; this engine has few. */
const createLocaleCollation: Repair = async (
  { statement, failure, missing },
  { engine },
) => {
  if (
    statement.creates?.kind === 'collation' &&
    failure.message.includes('locale')
  ) {
    const name = quoteName(statement.creates.schema, statement.creates.name);
    return (await engine.succeeds(`CREATE COLLATION ${name} FROM "C"`))
      ? 'skip'
      : undefined;
  }
  const name =
    missing?.kind === 'collation'
      ? missing.name.replace(/^pg_catalog\./, '')
      : '';
  const isLocale =
    /^([a-z]{2,3}([-_.].+)?-x-icu|[a-z]{2,3}_[A-Z]{2}\b.*|C\..+)$/.test(name);
  return isLocale &&
    (await engine.succeeds(
      `CREATE COLLATION ${quoteName('pg_catalog', name)} FROM "C"`,
    ))
    ? statement
    : undefined;
};

const keepDefaultSchema: Repair = (
  { statement: { creates, opening }, failure },
  { defaultSchema },
) =>
  failure.code === SQLSTATE.duplicateSchema &&
  (creates?.name === defaultSchema || creates?.name === 'public') &&
  !/ create /.test(opening)
    ? 'skip'
    : undefined;

const skipExtension: Repair = ({ statement, failure }, { diagnostics }) => {
  const name = /^extension "(.+)" is not available/.exec(failure.message)?.[1];
  if (!name) return undefined;
  const message = `The extension "${name}" is not available in embedded PostgreSQL. Its types are read as unknown; no table is lost.`;
  diagnostics.push(
    warning(CODES.extensionMissing, message, statement.position),
  );
  if (!statement.opening.startsWith('do ')) return 'skip';
  // The rest of the block may well create tables.
  const sql = statement.sql.replace(
    new RegExp(
      `create\\s+extension\\s+(if\\s+not\\s+exists\\s+)?"?${name.replace(/\W/g, '.')}\\b[^;']*`,
      'gi',
    ),
    (_found, _guard, offset: number) =>
      statement.sql[offset - 1] === "'" ? 'SELECT 1' : 'NULL',
  );
  return sql === statement.sql ? 'skip' : { ...statement, sql };
};

const skipSetting: Repair = ({ statement, failure }, { diagnostics }) => {
  const isSetting =
    /^(set (?!constraints)|reset |select (pg_catalog \. )?set_config )/.test(
      statement.opening,
    );
  if (!isSetting || failure.code === SQLSTATE.syntaxError) return undefined;
  const message = `The setting is skipped, as embedded PostgreSQL does not have it: ${causeOf(failure)}.`;
  diagnostics.push(
    warning(CODES.statementSkipped, message, statement.position),
  );
  return 'skip';
};

const CLEAN_UP =
  /^drop |^alter table (only \S+ \. \S+ drop constraint \S+|(only )?\S+ \. \S+ alter column \S+ drop default)$/;

/** `pg_dump --clean` opens by dropping all that it is about to create. */
const skipCleanUp: Repair = (
  { statement, failure, migration },
  { diagnostics },
) => {
  if (migration || !CLEAN_UP.test(statement.opening) || !isAbsence(failure))
    return undefined;
  const message = `There is nothing to drop: ${causeOf(failure)}. Add IF EXISTS, or dump with --if-exists.`;
  diagnostics.push(
    warning(CODES.statementSkipped, message, statement.position),
  );
  return 'skip';
};

/** Mends what fails only because this is not the server that the SQL was written for. */
export const SERVER_REPAIRS: Repair[] = [
  skipCleanUp,
  createRole,
  createDatabase,
  createBookkeepingTable,
  useDefaultTablespace,
  createLocaleCollation,
  keepDefaultSchema,
  skipExtension,
  skipSetting,
];
