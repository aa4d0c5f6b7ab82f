import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PGlite } from '@electric-sql/pglite';
import { loadConfig, parseModel, type Config } from '@nx-schema/config';
import {
  formatDiagnostic,
  SchemaError,
  serializeModel,
  type Model,
} from '@nx-schema/model';
import { readDatabase } from '@nx-schema/providers';
import { modelWarnings } from '../../libs/providers/src/model-warnings';
import { importSource } from '../../libs/providers/src/postgres/embedded/import-source';
import { startDatabase } from '../../libs/providers/src/postgres/embedded/start-database';
import { findSqlSource } from '../../libs/providers/src/sql-files/find-sql-source';
import { withoutGenerated } from '../../libs/providers/src/without-generated';
import { REPO_ROOT, tempFolder, type Files } from './files';

let shared: PGlite | undefined;
afterAll(() => shared?.close());

const EMPTY_IT = `
  ROLLBACK; RESET ALL; DISCARD TEMP;
  DO $$ DECLARE name text; BEGIN
    FOR name IN SELECT extname FROM pg_extension WHERE extname <> 'plpgsql' LOOP
      EXECUTE format('DROP EXTENSION %I CASCADE', name);
    END LOOP;
  END $$;
  DROP EXTENSION plpgsql CASCADE; CREATE EXTENSION plpgsql;
  DO $$ DECLARE name text; BEGIN
    FOR name IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_|^information_schema$' LOOP
      EXECUTE format('DROP SCHEMA %I CASCADE', name);
    END LOOP;
  END $$;
  CREATE SCHEMA public`;

/** Starting an engine takes seconds, so the tests of a file share one. */
async function emptyDatabase() {
  await shared?.exec(EMPTY_IT);
  const contrib = ['citext', 'uuid_ossp'].map((name) => ({
    module: `@electric-sql/pglite/contrib/${name}`,
    export: name,
  }));
  return (shared ??= await startDatabase(contrib));
}

async function readInThread(config: Config) {
  const found = findSqlSource(config);
  const imported = withoutGenerated(
    await importSource(found.source, {
      startDatabase: emptyDatabase,
      onStatement: () => undefined,
    }),
  );
  return {
    ...imported,
    warnings: [
      ...found.warnings,
      ...imported.warnings,
      ...modelWarnings(imported, config),
    ],
  };
}

/** The real import, in this thread. A string is `sql/schema.sql`; files lie under `sql`. */
export async function importSql(sql: string | Files, settings: object = {}) {
  const files = typeof sql === 'string' ? { 'schema.sql': sql } : sql;
  const folder = tempFolder({
    'schema.config.json': {
      provider: 'postgres',
      source: { sql: ['sql'] },
      ...settings,
    },
    ...Object.fromEntries(
      Object.entries(files).map(([path, content]) => [
        join('sql', path),
        content,
      ]),
    ),
  });
  return importProject(folder);
}

/** The schema of apps/db, with its rows. */
export function importExample() {
  const folder = join(REPO_ROOT, 'apps/db/sql');
  return importSql(
    Object.fromEntries(
      readdirSync(folder).map((file) => [
        file,
        readFileSync(join(folder, file)),
      ]),
    ),
  );
}

/** The same, for a folder that has its own `schema.config.json`. */
export async function importProject(folder: string) {
  const config = loadConfig(join(folder, 'schema.config.json'));
  const imported = await (config.provider === 'postgres' &&
  config.source.kind === 'sql'
    ? readInThread(config)
    : readDatabase(config));
  const { warnings } = imported;
  // Every model that a test makes has to pass the published schema too.
  const model = parseModel(serializeModel(imported.model), 'model.json');
  return {
    model,
    definitions: imported.definitions,
    warnings: warnings.map(formatDiagnostic),
    db: shared!,
  };
}

/** The errors of an import that has to fail. */
export async function importErrors(sql: string | Files, settings: object = {}) {
  const thrown = await importSql(sql, settings).then(
    () => new Error('The import did not fail.'),
    (error: unknown) => error,
  );
  if (!(thrown instanceof SchemaError)) throw thrown;
  return thrown.diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(formatDiagnostic);
}

export function tableOf(model: Model, name: string) {
  return model.tables.find((table) => table.name === name)!;
}

/** The columns of a table or a view, by name. */
export function columnsOf(model: Model, name: string): Record<string, any> {
  const { columns } = [...model.tables, ...model.views].find(
    (relation) => relation.name === name,
  )!;
  return Object.fromEntries(columns.map((column) => [column.name, column]));
}

export function namesOf(objects: { name?: string }[]) {
  return objects.map(({ name }) => name);
}

export const MSSQL = { provider: 'mssql' };

/** Each column as `name type`, with `?` after one that is nullable. */
export function brief(
  columns: { name: string; type: string; nullable: boolean }[] = [],
) {
  return columns.map(({ name, type, nullable }) =>
    `${name} ${type}${nullable ? '?' : ''}`.trim(),
  );
}
