import { isAbsolute, posix, resolve } from 'node:path';
import {
  CAPABILITIES,
  CONFIG_FILE,
  PROVIDER_ALIASES,
  providerOf,
  providerOfUrl,
  relativePath,
  type ConfigFile,
} from '@nx-schema/config';
import {
  CODES,
  fail,
  holdsPassword,
  startOf,
  type ProviderName,
} from '@nx-schema/model';
import type { Tree } from '@nx/devkit';
import type { Project, SchemaProjects } from '../../workspace/schema-projects';
import { addDriver } from './add-packages';
import { createFile } from './edit-files';
import { schemaReference } from '../../workspace/installation';
import { placeProject } from './new-project';

export interface DatabaseOptions extends Pick<
  ConfigFile,
  'provider' | 'outputStrategy'
> {
  name: string;
  directory?: string;
  /** Relative to the workspace root. */
  sql?: string[];
  sqlproj?: string;
  dacpac?: string;
  model?: string;
  connection?: string;
}

const STARTER_SQL: Partial<Record<ProviderName, string>> = {
  mssql: `-- Replace this with your own schema. The folder can hold scripts from SSMS,
-- one file for each object, or numbered migrations.
CREATE TABLE dbo.Examples (
  Id int IDENTITY PRIMARY KEY,
  Title nvarchar(200) NOT NULL,
  CreatedAt datetime2 NOT NULL DEFAULT sysutcdatetime()
);
`,
  postgres: `-- Replace this with your own schema. The folder can hold a pg_dump, one file
-- for each object, or the migrations of Prisma, Flyway, goose and the like.
CREATE TABLE examples (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  title text NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now()
);
`,
  sqlite: `-- Replace this with your own schema. The folder can hold the output of .schema,
-- one file for each object, or numbered migrations.
CREATE TABLE examples (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  created_at DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);
`,
};

export function scaffoldDatabase(
  tree: Tree,
  projects: SchemaProjects,
  options: DatabaseOptions,
): Project {
  const { name, directory = `apps/${name}`, outputStrategy } = options;
  const provider = options.provider ?? impliedProvider(tree, options);
  const { driver, files } = CAPABILITIES[PROVIDER_ALIASES[provider]];
  const starter = STARTER_SQL[PROVIDER_ALIASES[provider]];
  const project = placeProject(tree, projects, name, directory);
  const inProject = (file: string): string => posix.join(project.root, file);
  const given = sourceOf(tree, project, options);
  const [kind = 'connection'] = Object.keys(given ?? {});
  if (![...files, 'connection', 'model'].includes(kind))
    fail(
      CODES.configInvalid,
      `--${kind} does not apply to ${provider}. Use --connection, or change --provider.`,
    );

  createFile(tree, inProject(CONFIG_FILE), {
    $schema: schemaReference(tree.root, project.root, 'config'),
    provider,
    source:
      given ?? (starter ? { sql: ['sql'] } : { connection: '${DATABASE_URL}' }),
    outputStrategy,
  });
  if (posix.basename(project.root) !== name)
    createFile(tree, inProject('project.json'), { name });
  if (!given && starter && tree.children(inProject('sql')).length === 0)
    createFile(tree, inProject('sql/schema.sql'), starter);
  if (driver && kind !== 'model') addDriver(tree, driver);
  return project;
}

function impliedProvider(
  tree: Tree,
  { sqlproj, dacpac, connection = '', model }: DatabaseOptions,
): ProviderName {
  if (sqlproj ?? dacpac) return 'mssql';
  if (model)
    return (
      providerOf({
        kind: 'model',
        path: resolve(tree.root, model),
        position: startOf(model),
      }) ?? 'postgres'
    );
  return providerOfUrl(connection) ?? 'postgres';
}

function sourceOf(
  tree: Tree,
  project: Project,
  { sql = [], sqlproj, dacpac, model, connection }: DatabaseOptions,
): ConfigFile['source'] {
  if ([sql[0], sqlproj, dacpac, model, connection].filter(Boolean).length > 1)
    fail(
      CODES.configInvalid,
      'Give only one of --sql, --sqlproj, --dacpac, --model and --connection.',
    );
  if (connection && holdsPassword(connection))
    fail(
      CODES.secretExposed,
      "This connection would put its password into a committed file. Pass --connection='${DATABASE_URL}', and set that variable in a .env file.",
    );
  const fromProject = (pattern: string): string =>
    pattern.replace(
      /^(!?)(.*)$/s,
      (_all, negation: string, path: string) =>
        negation +
        (relativePath(
          resolve(tree.root, project.root),
          resolve(tree.root, path),
        ) || '.'),
    );

  if (connection) {
    // Like every other path on the command line, that of a database file is from the workspace root.
    const [, prefix = '', path = ''] =
      /^(file:|sqlite3?:|data source=|)([^$=;]+)$/i.exec(connection) ?? [];
    return {
      connection:
        !isAbsolute(path) && tree.isFile(path)
          ? prefix + fromProject(path)
          : connection,
    };
  }
  if (sqlproj) return { sqlproj: fromProject(sqlproj) };
  if (dacpac) return { dacpac: fromProject(dacpac) };
  if (model) return { model: fromProject(model) };
  return sql.length > 0 ? { sql: sql.map(fromProject) } : undefined;
}
