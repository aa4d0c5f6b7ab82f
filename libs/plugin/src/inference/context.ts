import { join, posix } from 'node:path';
import {
  CONFIG_FILE,
  DEFAULTS_FILE,
  loadConfig,
  relativePath,
  SCHEMA_TOOLS_FILE,
  SNAPSHOT_FOLDER,
  type Config,
} from '@nx-schema/config';
import { SchemaError } from '@nx-schema/model';

import type { ProjectConfiguration, TargetConfiguration } from '@nx/devkit';
import type { Project, SchemaProjects } from '../workspace/schema-projects';

export type Inputs = NonNullable<TargetConfiguration['inputs']>;
export type InferredProject = Omit<ProjectConfiguration, 'root'>;

export interface InferenceContext {
  workspaceRoot: string;
  /** The name that we are installed under. */
  plugin: string;
  projects: SchemaProjects;
  namedInputs: Record<string, Inputs | undefined>;
}

/** Any build of the plugin is a new version, even if its number is the same. */
export function pluginInputs({ plugin }: InferenceContext): Inputs {
  const file = (path: string): Inputs[number] => ({
    fileset: `{workspaceRoot}/node_modules/${plugin}/${path}`,
    includeIgnored: true,
  });
  return [file('package.json'), file('dist/build-id')];
}

/** An input that runs one of our probes. The path is encoded, so no shell reads it. */
export function probeInput(
  { plugin }: InferenceContext,
  probe: 'foreign-files' | 'module' | 'statements' | 'usages',
  path: string,
): Inputs[number] {
  return {
    runtime: `node -e "require('${plugin}/probes/${probe}')" ${Buffer.from(path).toString('hex')}`,
  };
}

/** One of the workspace's named inputs, which a project's own would replace. */
export function workspaceInput(
  { namedInputs }: InferenceContext,
  name: 'default' | 'production',
): Inputs {
  return (
    namedInputs[name] ??
    (name === 'default' ? ['{projectRoot}/**/*'] : ['default'])
  );
}

/** EF Core Power Tools' files come from Windows, and so in any letter case. */
const EFCPT_FILES = '[eE][fF]*[pP][tT][.-]*.[jJ][sS][oO][nN]';

/** A team's modules. They may import any package, so with one, every package is an input. */
export function moduleInputs(
  context: InferenceContext,
  paths: (string | undefined)[],
): Inputs {
  const probes = paths.flatMap((path) => {
    const file = path && relativePath(context.workspaceRoot, path);
    // The probe sees what it imports, and the path tells `nx affected`.
    return file
      ? [probeInput(context, 'module', file), `{workspaceRoot}/${file}`]
      : [];
  });
  return probes.length > 0 ? probes : [{ externalDependencies: [] }];
}

/** A database project's config, or nothing while that has a fault, which its own targets report. */
export function tryConfigOf(
  { workspaceRoot }: InferenceContext,
  { root }: Project,
): Config | undefined {
  try {
    return loadConfig(
      join(workspaceRoot, root, CONFIG_FILE),
      {},
      workspaceRoot,
    );
  } catch (thrown) {
    if (thrown instanceof SchemaError) return undefined;
    throw thrown;
  }
}

/** The files that a database project's settings come from. */
export function configInputs(databaseRoot: string): string[] {
  return [
    ...[CONFIG_FILE, SCHEMA_TOOLS_FILE].map((file) =>
      posix.join(databaseRoot, file),
    ),
    DEFAULTS_FILE,
    ...[databaseRoot, '.'].map((folder) => posix.join(folder, EFCPT_FILES)),
  ].map((file) => `{workspaceRoot}/${file}`);
}

/** The snapshots that code is generated over. */
export function versionInputs(
  { root }: Project,
  config: Config | undefined,
): string[] {
  return config?.generation.versions.mode
    ? [`{workspaceRoot}/${posix.join(root, SNAPSHOT_FOLDER)}/*.json`]
    : [];
}
