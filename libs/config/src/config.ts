import type { Position, ProviderName } from '@nx-schema/model';

export const CONFIG_FILE = 'schema.config.json';

/** At the workspace root: settings that every database project starts from. */
export const DEFAULTS_FILE = 'schema.defaults.json';

export const PROVIDER_ALIASES = {
  postgres: 'postgres',
  postgresql: 'postgres',
  pgsql: 'postgres',
} as const satisfies Record<string, ProviderName>;

export type OutputStrategy = 'source' | 'intermediate';

export interface Naming {
  /** Singular to plural, for the last word of a name. */
  irregularWords?: Record<string, string>;
  /** Last words that are the same in the singular and the plural. */
  uncountableWords?: string[];
}

/** One config file's content. schemas/config.schema.json describes each key. */
export interface ConfigFile {
  provider?: keyof typeof PROVIDER_ALIASES;
  source?: { sql: string[] };
  defaultSchema?: string;
  timeoutSeconds?: number;
  outputStrategy?: OutputStrategy;
  naming?: Naming;
}

/** A database project's settings, with every layer merged. */
export interface Config {
  workspaceRoot: string;
  /** The folder of the config file, which its paths are relative to. */
  projectRoot: string;
  provider: ProviderName;
  sources: SourceEntry[];
  defaultSchema?: string;
  timeoutSeconds: number;
  outputStrategy: OutputStrategy;
  naming: Naming;
}

export interface SourceEntry {
  /** A file, a folder or a glob. */
  pattern: string;
  /** Where the config says so. */
  position: Position;
}
