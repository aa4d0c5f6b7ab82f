import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CODES, fail, type Position } from '@nx-schema/model';
import { checkExpressions } from './check-settings';
import {
  DEFAULTS_FILE,
  type Config,
  type ConfigFile,
  type Overrides,
} from './config';
import { readEfcpt } from './efcpt/read-efcpt';
import { CAPABILITIES, PROVIDER_ALIASES } from './engines';
import { resolveGeneration } from './generation';
import { readJsonFile, type JsonFile } from './json-file';
import { findWorkspaceRoot, isInside } from './paths';
import {
  discoverSource,
  overrideSource,
  providerOf,
  resolveSource,
} from './resolve-source';
import { readSchemaTools, SCHEMA_TOOLS_FILE } from './schema-tools';
import { resolveOutputs } from './sql-outputs';
import { TEMPLATE_FOLDER } from './template-folder';
import { validateConfig } from './validators';

/** Merges defaults, the workspace's file, other tools' files, the project's file and overrides. */
export function loadConfig(
  configFile: string,
  overrides: Overrides = {},
  workspaceRoot = findWorkspaceRoot(dirname(resolve(configFile))),
): Config {
  const read = (path: string): JsonFile<ConfigFile> =>
    readJsonFile(path, workspaceRoot, validateConfig);
  const defaultsFile = join(workspaceRoot, DEFAULTS_FILE);
  const workspace = existsSync(defaultsFile) ? read(defaultsFile) : undefined;
  const project = read(resolve(configFile));
  const projectRoot = dirname(resolve(configFile));
  const inherited = readSchemaTools(projectRoot, workspaceRoot);
  const merged = { ...workspace?.value, ...inherited?.value, ...project.value };
  const positionOf = (key: keyof ConfigFile, ...below: string[]): Position =>
    (
      [project, inherited, workspace].find(
        (file) => file && key in file.value,
      ) ?? project
    ).positionOf([key, ...below]);

  const named = merged.provider && PROVIDER_ALIASES[merged.provider];
  const source = merged.source
    ? resolveSource(merged.source, projectRoot, (...keys) =>
        positionOf('source', ...keys),
      )
    : discoverSource(projectRoot, named, positionOf('source'));
  const provider = named ?? providerOf(source);
  if (!provider)
    fail(
      CODES.configInvalid,
      'The key "provider" is missing. Add it, as in "provider": "postgres".',
      positionOf('provider'),
    );

  const capabilities = CAPABILITIES[provider];
  const refuse = (
    what: string,
    position: Position,
    advice = 'Remove it',
  ): never =>
    fail(
      CODES.configInvalid,
      `${what} does not apply to ${provider}. ${advice}, or change "provider".`,
      position,
    );
  if (![...capabilities.files, 'connection', 'model'].includes(source.kind))
    refuse(
      `"source.${source.kind}"`,
      source.position,
      capabilities.files.length > 0 ? 'Remove it' : 'Use "source.connection"',
    );
  for (const key of [
    'variables',
    'declarations',
    'tinyintAsBoolean',
  ] as const) {
    if (key in project.value && !capabilities[key])
      refuse(`"${key}"`, positionOf(key));
  }

  const variables = Object.entries({
    ...workspace?.value.variables,
    ...project.value.variables,
  });
  const files = [
    ...(workspace ? [{ path: defaultsFile, value: workspace.value }] : []),
    ...(inherited
      ? [{ path: join(projectRoot, SCHEMA_TOOLS_FILE), value: inherited.value }]
      : []),
    ...readEfcpt(projectRoot, workspaceRoot),
    { path: resolve(configFile), value: project.value },
  ];
  const generation = resolveGeneration(...files.map(({ value }) => value));
  for (const file of [workspace, project]) if (file) checkExpressions(file);
  // What the workspace's file names lies where that file does, so that projects can share it.
  const pathOf = (key: 'templates' | 'hooks'): string | undefined => {
    const written = merged[key]?.replaceAll('\\', '/');
    const path =
      written &&
      resolve(key in project.value ? projectRoot : workspaceRoot, written);
    if (path && !isInside(workspaceRoot, path))
      fail(
        CODES.configInvalid,
        `"${key}" lies outside the workspace, where a change would go unseen. Move it inside.`,
        positionOf(key),
      );
    return path;
  };
  return {
    workspaceRoot,
    projectRoot,
    provider,
    capabilities,
    source: overrideSource(source, overrides),
    database: merged.database || undefined,
    defaultSchema: merged.defaultSchema,
    tinyintAsBoolean: merged.tinyintAsBoolean ?? true,
    timeoutSeconds: overrides.timeoutSeconds ?? merged.timeoutSeconds ?? 30,
    outputStrategy: merged.outputStrategy ?? 'source',
    generation,
    sqlOutputs: resolveOutputs(generation, (section) =>
      positionOf(section, 'output'),
    ),
    templates: pathOf('templates') ?? join(projectRoot, TEMPLATE_FOLDER),
    hooks: pathOf('hooks'),
    files,
    variables: new Map(
      variables.map(([name, value]) => [name.toLowerCase(), value]),
    ),
    declarations: Object.entries(merged.declarations ?? {}).map(
      ([object, types]) => ({
        object,
        ...types,
        position: positionOf('declarations', object),
      }),
    ),
  };
}
