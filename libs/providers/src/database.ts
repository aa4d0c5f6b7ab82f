import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { relativePath, type Config } from '@nx-schema/config';
import { fingerprint } from '@nx-schema/model';
import { globSync } from 'tinyglobby';
import { modelWarnings } from './model-warnings';
import type { EmbeddedDatabase, Import } from './provider';
import { providerFor } from './providers';
import { findSqlSource } from './sql-files/find-sql-source';

/** Reads a project's source into the model. */
export async function readDatabase(config: Config): Promise<Import> {
  const { source, warnings } = findSqlSource(config);
  const imported = await providerFor(config.provider).importSql(source);
  return {
    ...imported,
    warnings: [
      ...warnings,
      ...imported.warnings,
      ...modelWarnings(imported, config),
    ],
  };
}

/** Gives nothing if the project's engine cannot run without a server. */
export async function embedDatabase(
  config: Config,
): Promise<EmbeddedDatabase | undefined> {
  return providerFor(config.provider).embed?.(findSqlSource(config).source);
}

/** Changes with every byte and every setting that `readDatabase` depends on. */
export function fingerprintSource(config: Config): string {
  const { projectRoot, provider, defaultSchema } = config;
  const listed = findSqlSource(config).source.chains.flatMap(
    ({ files }) => files,
  );
  // A script may include any SQL file of its project.
  const includable = globSync('**/*.sql', {
    cwd: projectRoot,
    ignore: ['**/node_modules/**'],
    caseSensitiveMatch: false,
    dot: true,
  });
  const files = new Set([
    ...listed,
    ...includable.sort().map((file) => join(projectRoot, file)),
  ]);
  return fingerprint([
    JSON.stringify([provider, defaultSchema, listed.length]),
    ...[...files].flatMap((file) => [
      relativePath(projectRoot, file),
      contentOf(file),
    ]),
  ]);
}

/** Changes with every statement that the source runs, but with no comment. */
export function fingerprintStatements(config: Config): string {
  return providerFor(config.provider).fingerprintStatements(
    findSqlSource(config).source,
  );
}

/** It is the import that reports a file that cannot be read. */
function contentOf(file: string): Buffer | string {
  try {
    return readFileSync(file);
  } catch {
    return 'unreadable';
  }
}
