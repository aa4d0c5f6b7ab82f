import type { Config } from '@nx-schema/config';
import { fingerprint } from '@nx-schema/model';
import { modelWarnings } from './model-warnings';
import type { EmbeddedDatabase, Import } from './provider';
import { providerFor } from './providers';

/** Reads a project's source into the model. */
export async function readDatabase(config: Config): Promise<Import> {
  const imported = await (await providerFor(config.provider)).read(config);
  return {
    ...imported,
    warnings: [...imported.warnings, ...modelWarnings(imported, config)],
  };
}

/** Gives nothing if the project's engine cannot run without a server. */
export async function embedDatabase(
  config: Config,
): Promise<EmbeddedDatabase | undefined> {
  return (await providerFor(config.provider)).embed?.(config);
}

/** Changes with every file and every setting that `readDatabase` depends on. */
export async function fingerprintSource(config: Config): Promise<string> {
  const { provider, defaultSchema, variables, declarations } = config;
  const files = await (await providerFor(provider)).fingerprint(config);
  return fingerprint([
    JSON.stringify([provider, defaultSchema, [...variables], declarations]),
    files,
  ]);
}

/** Changes with every statement that the source runs, but with no comment. */
export async function fingerprintStatements(config: Config): Promise<string> {
  return (await providerFor(config.provider)).fingerprintStatements(config);
}
