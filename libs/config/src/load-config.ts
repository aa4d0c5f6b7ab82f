import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CODES, fail } from '@nx-schema/model';
import {
  DEFAULTS_FILE,
  PROVIDER_ALIASES,
  type Config,
  type ConfigFile,
} from './config';
import { readJsonFile, type JsonFile } from './json-file';
import { findWorkspaceRoot } from './paths';
import { validateConfig } from './validators.gen';

/** The settings that a target's options and flags can override. */
export type Overrides = Pick<ConfigFile, 'timeoutSeconds'>;

/** Merges defaults, the workspace's file, the project's file and overrides. */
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
  const merged = { ...workspace?.value, ...project.value };

  const missing = (key: string, example: string): never =>
    fail(
      CODES.configInvalid,
      `The key "${key}" is missing. Add it, as in "${key}": ${example}.`,
      project.positionOf([]),
    );
  const provider = merged.provider ?? missing('provider', '"postgres"');
  const source = merged.source ?? missing('source', '{ "sql": ["sql"] }');
  const sourceFile = project.value.source ? project : (workspace ?? project);

  return {
    workspaceRoot,
    projectRoot: dirname(resolve(configFile)),
    provider: PROVIDER_ALIASES[provider],
    sources: source.sql.map((pattern, index) => ({
      // A config that was written on Windows has to work in CI too.
      pattern: pattern.replaceAll('\\', '/'),
      position: sourceFile.positionOf(['source', 'sql', String(index)]),
    })),
    defaultSchema: merged.defaultSchema,
    timeoutSeconds: overrides.timeoutSeconds ?? merged.timeoutSeconds ?? 30,
    outputStrategy: merged.outputStrategy ?? 'source',
    naming: { ...workspace?.value.naming, ...project.value.naming },
  };
}
