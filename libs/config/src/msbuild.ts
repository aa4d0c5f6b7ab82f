import { dirname, parse } from 'node:path';
import {
  CODES,
  fail,
  inMebibytes,
  LIMITS,
  messageOf,
  startOf,
  type Position,
} from '@nx-schema/model';
import type * as Saxes from 'saxes';
import { findPath } from './find-path';
import { readText } from './json-file';
import { holds } from './msbuild-condition';
import { isInside, relativePath } from './paths';

/** An entry of an `ItemGroup`. Its attributes and child elements are alike to MSBuild. */
export interface Item {
  type: string;
  /** By name in lower case. */
  metadata: Map<string, string>;
  position: Position;
}

export interface MsBuildProject {
  /** By name in lower case. */
  properties: Map<string, string>;
  items: Item[];
  /** The SDKs that it names and the paths that it imports. */
  sdks: string[];
  /** The text of the project and of each local file that it imports, by path. */
  texts: Map<string, string>;
}

/** As much of MSBuild as it takes to list a project's files, for a Debug build. */
export function readMsBuild(
  path: string,
  workspaceRoot: string,
): MsBuildProject {
  const properties = {
    configuration: 'Debug',
    platform: 'AnyCPU',
    msbuildprojectdirectory: dirname(path),
    msbuildprojectname: parse(path).name,
  };
  const project: MsBuildProject = {
    properties: new Map(Object.entries(properties)),
    items: [],
    sdks: [],
    texts: new Map(),
  };
  const shared = (name: string): string | undefined =>
    nearest(dirname(path), name, workspaceRoot);
  for (const file of [
    shared('Directory.Build.props'),
    path,
    shared('Directory.Build.targets'),
  ]) {
    if (file && !project.texts.has(file))
      readInto(project, file, workspaceRoot);
  }
  return project;
}

/** MSBuild takes the first in the folders above. We stop at the workspace, so that every clone agrees. */
function nearest(
  folder: string,
  name: string,
  workspaceRoot: string,
): string | undefined {
  const found = findPath(folder, name);
  return (
    found ??
    (folder !== workspaceRoot && isInside(workspaceRoot, folder)
      ? nearest(dirname(folder), name, workspaceRoot)
      : undefined)
  );
}

function readInto(
  project: MsBuildProject,
  path: string,
  workspaceRoot: string,
): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Nx loads this file on every command, and most workspaces have no SQL project
  const parser = new (require('saxes') as typeof Saxes).SaxesParser();
  const file = relativePath(workspaceRoot, path);
  const source = readText(path, startOf(file));
  project.texts.set(path, source);
  const here = (): Position => ({
    file,
    line: parser.line,
    column: parser.column + 1,
  });
  const expand = (text: string): string => {
    let length = 0;
    return text.replace(/\$\((\w+)\)/g, (use, name: string) => {
      const value = /^MSBuildThisFileDirectory$/i.test(name)
        ? `${dirname(path)}/`
        : (project.properties.get(name.toLowerCase()) ?? use);
      if ((length += value.length) > LIMITS.valueBytes)
        fail(
          CODES.sourceUnreadable,
          `This value grows past the limit of ${inMebibytes(LIMITS.valueBytes)}. Look for a property that multiplies.`,
          here(),
        );
      return value;
    });
  };

  const open: { name: string; applies: boolean; text: string }[] = [];
  parser.on('opentag', ({ name, attributes }) => {
    const parent = open.at(-1);
    if (!parent && name !== 'Project')
      fail(
        CODES.sourceUnreadable,
        'This is not a project file: its root is not <Project>.',
        here(),
      );
    const applies =
      (parent?.applies ?? true) &&
      name !== 'Target' &&
      holds(expand(attributes.Condition ?? ''), dirname(path));
    open.push({ name, applies, text: '' });
    project.sdks.push(
      attributes.Sdk ?? '',
      (name === 'Sdk'
        ? attributes.Name
        : name === 'Import' && attributes.Project) || '',
    );
    if (!applies) return;
    if (parent?.name === 'ItemGroup') {
      const metadata = new Map(
        Object.entries(attributes).map(([key, value]) => [
          key.toLowerCase(),
          expand(value),
        ]),
      );
      project.items.push({
        type: name.toLowerCase(),
        metadata,
        position: here(),
      });
    } else if (name === 'Import') {
      const imported = findPath(
        dirname(path),
        expand(attributes.Project ?? ''),
      );
      if (imported && !project.texts.has(imported))
        readInto(project, imported, workspaceRoot);
    }
  });
  parser.on('text', (text) => {
    const current = open.at(-1);
    if (current) current.text += text;
  });
  parser.on('closetag', () => {
    const { name = '', applies = false, text = '' } = open.pop() ?? {};
    const values =
      open.at(-1)?.name === 'PropertyGroup'
        ? project.properties
        : open.at(-2)?.name === 'ItemGroup' && project.items.at(-1)?.metadata;
    if (applies && values) values.set(name.toLowerCase(), expand(text.trim()));
  });
  parser.on('error', (fault) => {
    fail(
      CODES.sourceUnreadable,
      `This is not valid XML: ${messageOf(fault).replace(/^\d+:\d+: /, '')}`,
      here(),
    );
  });
  parser.write(source.trimStart()).close();
}
