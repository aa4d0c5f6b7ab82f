import { join } from 'node:path';
import { CONFIG_FILE, loadConfig, type Config } from '@nx-schema/config';
import type { Diagnostic, Model } from '@nx-schema/model';
import { fingerprintSource, readWithFingerprint } from '@nx-schema/providers';
import type { Project } from './schema-projects';
import { readStoredImport } from './stored-import';

/** Nx's daemon runs `sync` after every saved file, and an import takes seconds. */
const lastImports = new Map<string, { fingerprint: string; model: Model }>();

export function configOf(workspaceRoot: string, { root }: Project): Config {
  return loadConfig(join(workspaceRoot, root, CONFIG_FILE), {}, workspaceRoot);
}

/** The model of the source as it is on disk. Its warnings come only with a new import. */
export async function currentModel(
  config: Config,
): Promise<{ model: Model; warnings: Diagnostic[] }> {
  const source = await fingerprintSource(config);
  const last = lastImports.get(config.projectRoot);
  const known =
    last?.fingerprint === source ? last : readStoredImport(config, source);
  if (known) return { model: known.model, warnings: [] };
  const { model, warnings, fingerprint } = await readWithFingerprint(config);
  lastImports.set(config.projectRoot, { fingerprint, model });
  return { model, warnings };
}
