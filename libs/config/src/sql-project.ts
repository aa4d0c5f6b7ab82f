import { dirname } from 'node:path';
import type { Position } from '@nx-schema/model';
import { findPath } from './find-path';
import { readMsBuild, type Item } from './msbuild';

export interface ProjectItem {
  /** `none` is a file that the project lists but does not build. */
  role: 'build' | 'deploy' | 'none';
  removes: boolean;
  /** With forward slashes, relative to the project's folder. */
  pattern: string;
  excludes: string[];
  position: Position;
}

export interface Reference {
  written: string;
  /** Absent if it does not exist. */
  path?: string;
  /** The name, or the SQLCMD variable, of its database. Absent if it is part of this one. */
  database?: string;
  position: Position;
}

export interface SqlProject {
  folder: string;
  /** An SDK-style project builds every `.sql` file below it, unless told otherwise. */
  hasDefaultItems: boolean;
  items: ProjectItem[];
  references: Reference[];
  /** The SQLCMD defaults, by name in lower case. */
  variables: Map<string, string>;
  defaultSchema?: string;
  /** The text of each file that says all this, by path. */
  texts: Map<string, string>;
}

export const SQL_SDK = /Microsoft\.Build\.Sql|MSBuild\.Sdk\.SqlProj/i;

/** A classic `.sqlproj`, or a project on Microsoft.Build.Sql or MSBuild.Sdk.SqlProj. */
export function readSqlProject(
  path: string,
  workspaceRoot: string,
): SqlProject {
  const { properties, items, sdks, texts } = readMsBuild(path, workspaceRoot);
  const folder = dirname(path);
  // MSBuild.Sdk.SqlProj builds its Content, and leaves two folders out by name.
  const buildsContent = sdks.some((sdk) => /MSBuild\.Sdk\.SqlProj/i.test(sdk));
  const roles: Record<string, ProjectItem['role'] | undefined> = {
    [buildsContent ? 'content' : 'build']: 'build',
    predeploy: 'deploy',
    postdeploy: 'deploy',
    none: 'none',
  };
  const position = items[0]?.position ?? { file: path, line: 1, column: 1 };
  const deployFolders = (buildsContent ? ['Pre', 'Post'] : []).map(
    (stage): ProjectItem => ({
      role: 'none',
      removes: false,
      pattern: `${stage}-Deployment/**/*.sql`,
      excludes: [],
      position,
    }),
  );
  const isOff = (property: string): boolean =>
    properties.get(property)?.toLowerCase() === 'false';

  return {
    folder,
    hasDefaultItems:
      sdks.some((sdk) => SQL_SDK.test(sdk)) &&
      !isOff('enabledefaultsqlitems') &&
      !isOff('enabledefaultitems'),
    items: [
      ...deployFolders,
      ...items.flatMap((item) => fileItemsOf(item, roles[item.type])),
    ],
    references: items
      .filter(
        ({ type }) =>
          type === 'projectreference' || type === 'artifactreference',
      )
      .flatMap((item) => referenceOf(item, folder)),
    variables: new Map(
      items
        .filter(({ type }) => type === 'sqlcmdvariable')
        .map(({ metadata }): [string, string] => [
          metadata.get('include')?.toLowerCase() ?? '',
          unescape(metadata.get('defaultvalue') ?? ''),
        ])
        .filter(([, value]) => value),
    ),
    defaultSchema: properties.get('defaultschema') || undefined,
    texts,
  };
}

function fileItemsOf(
  { metadata, position }: Item,
  role: ProjectItem['role'] | undefined,
): ProjectItem[] {
  const excludes = pathsIn(metadata.get('exclude'));
  return role
    ? pathsIn(metadata.get('remove') ?? metadata.get('include')).map(
        (pattern) => ({
          role,
          removes: metadata.has('remove'),
          pattern,
          excludes,
          position,
        }),
      )
    : [];
}

function referenceOf(
  { metadata, position }: Item,
  folder: string,
): Reference[] {
  const variable = metadata.get('databasesqlcmdvariable');
  const database = variable
    ? `$(${variable})`
    : metadata.get('databasevariableliteralvalue') || undefined;
  return pathsIn(metadata.get('hintpath') ?? metadata.get('include')).map(
    (written) => ({
      written,
      path: findPath(folder, written),
      database,
      position,
    }),
  );
}

function pathsIn(list = ''): string[] {
  return list
    .split(';')
    .map((path) => unescape(path.trim()).replaceAll('\\', '/'))
    .filter(Boolean);
}

/** MSBuild writes its own special characters as `%28`. */
function unescape(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_all, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}
