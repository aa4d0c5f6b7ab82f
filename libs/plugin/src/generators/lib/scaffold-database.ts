import { posix, resolve } from 'node:path';
import {
  CONFIG_FILE,
  PROVIDER_ALIASES,
  relativePath,
  type ConfigFile,
} from '@nx-schema/config';
import { CODES, fail, type ProviderName } from '@nx-schema/model';
import type { Tree } from '@nx/devkit';
import type { Project, SchemaProjects } from '../../workspace/schema-projects';
import { createFile } from './edit-files';
import { placeProject, schemaReference } from './new-project';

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
}

const STARTER_SQL: Record<ProviderName, string> = {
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
};

export function scaffoldDatabase(
  tree: Tree,
  projects: SchemaProjects,
  options: DatabaseOptions,
): Project {
  const {
    name,
    directory = `apps/${name}`,
    outputStrategy,
    sql = [],
    sqlproj,
    dacpac,
  } = options;
  const { provider = (sqlproj ?? dacpac) ? 'mssql' : 'postgres' } = options;
  const given = [sql[0], sqlproj, dacpac].filter(Boolean).length;
  if (given > 1)
    fail(
      CODES.configInvalid,
      'Give only one of --sql, --sqlproj and --dacpac.',
    );
  const project = placeProject(tree, projects, name, directory);
  const inProject = (file: string): string => posix.join(project.root, file);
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

  createFile(tree, inProject(CONFIG_FILE), {
    $schema: schemaReference(tree, project.root, 'config'),
    provider,
    source: sqlproj
      ? { sqlproj: fromProject(sqlproj) }
      : dacpac
        ? { dacpac: fromProject(dacpac) }
        : { sql: given ? sql.map(fromProject) : ['sql'] },
    outputStrategy,
  });
  if (posix.basename(project.root) !== name)
    createFile(tree, inProject('project.json'), { name });
  if (!given && tree.children(inProject('sql')).length === 0)
    createFile(
      tree,
      inProject('sql/schema.sql'),
      STARTER_SQL[PROVIDER_ALIASES[provider]],
    );
  return project;
}
