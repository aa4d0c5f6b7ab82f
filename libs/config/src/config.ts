import type { Position, ProviderName } from '@nx-schema/model';

export const CONFIG_FILE = 'schema.config.json';

/** At the workspace root: settings that every database project starts from. */
export const DEFAULTS_FILE = 'schema.defaults.json';

export const PROVIDER_ALIASES = {
  mssql: 'mssql',
  sqlserver: 'mssql',
  'sql-server': 'mssql',
  postgres: 'postgres',
  postgresql: 'postgres',
  pgsql: 'postgres',
} as const satisfies Record<string, ProviderName>;

/** What code outside a provider may ask about an engine. */
export interface Capabilities {
  sources: Source['kind'][];
  /** Its scripts can pull in files from anywhere, so only a fingerprint sees them all. */
  readsAnyFile: boolean;
  variables: boolean;
  declarations: boolean;
}

export const CAPABILITIES: Record<ProviderName, Capabilities> = {
  mssql: {
    sources: ['sql', 'sqlproj', 'dacpac'],
    readsAnyFile: true,
    variables: true,
    declarations: true,
  },
  postgres: {
    sources: ['sql'],
    readsAnyFile: false,
    variables: false,
    declarations: false,
  },
};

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
  source?: { sql?: string[]; sqlproj?: string; dacpac?: string };
  defaultSchema?: string;
  timeoutSeconds?: number;
  outputStrategy?: OutputStrategy;
  naming?: Naming;
  variables?: Record<string, string>;
  declarations?: Record<string, Pick<Declaration, 'columns' | 'resultSets'>>;
}

/** A database project's settings, with every layer merged. */
export interface Config {
  workspaceRoot: string;
  /** The folder of the config file, which its paths are relative to. */
  projectRoot: string;
  provider: ProviderName;
  capabilities: Capabilities;
  source: Source;
  defaultSchema?: string;
  timeoutSeconds: number;
  outputStrategy: OutputStrategy;
  naming: Naming;
  /** SQLCMD variables, by name in lower case. */
  variables: Map<string, string>;
  declarations: Declaration[];
}

export type Source = { position: Position } & (
  | { kind: 'sql'; entries: SourceEntry[] }
  | { kind: 'sqlproj' | 'dacpac'; path: string }
);

/** Types that the user states, such as `int not null`, by the name of the column. */
export interface Declaration {
  object: string;
  columns?: Record<string, string>;
  resultSets?: Record<string, string>[];
  position: Position;
}

export interface SourceEntry {
  /** A file, a folder or a glob. */
  pattern: string;
  /** Where the config says so. */
  position: Position;
}
