import type { Position, ProviderName } from '@nx-schema/model';
import type { Capabilities, PROVIDER_ALIASES } from './engines';
import type { Generation, GenerationFile } from './generation';
import type { SqlOutputs } from './sql-outputs';

export const CONFIG_FILE = 'schema.config.json';

/** At the workspace root: settings that every database project starts from. */
export const DEFAULTS_FILE = 'schema.defaults.json';

export const SNAPSHOT_FOLDER = 'snapshots';

/** Stands for the project's own source among the snapshots. */
export const CURRENT_VERSION = 'current';

export type OutputStrategy = 'source' | 'intermediate';

/** One config file's content. schemas/config.schema.json describes each key. */
export interface ConfigFile extends Omit<GenerationFile, 'efcpt'> {
  provider?: keyof typeof PROVIDER_ALIASES;
  source?: {
    sql?: string[];
    sqlproj?: string;
    dacpac?: string;
    model?: string;
    connection?: string;
    connectionFile?: string;
    connectionName?: string;
    connectionFactory?: string;
  };
  tinyintAsBoolean?: boolean;
  database?: string;
  defaultSchema?: string;
  timeoutSeconds?: number;
  outputStrategy?: OutputStrategy;
  templates?: string;
  hooks?: string;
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
  /** The title of its docs. */
  database?: string;
  defaultSchema?: string;
  tinyintAsBoolean: boolean;
  timeoutSeconds: number;
  outputStrategy: OutputStrategy;
  generation: Generation;
  sqlOutputs: SqlOutputs;
  /** The folder of templates, which need not exist, and the module of hooks. */
  templates: string;
  hooks?: string;
  /** The files that the settings came from, the lowest first. */
  files: { path: string; value: GenerationFile }[];
  /** SQLCMD variables, by name in lower case. */
  variables: Map<string, string>;
  declarations: Declaration[];
}

/** The settings that a target's options and flags can override. */
export interface Overrides {
  timeoutSeconds?: number;
  connection?: string;
  connectionName?: string;
  environment?: string;
  args?: string[];
}

export type Source =
  | LiveSource
  | ({ position: Position } & (
      | { kind: 'sql'; entries: SourceEntry[] }
      | { kind: 'sqlproj' | 'dacpac' | 'model'; path: string }
    ));

/** Where to look for a connection. Nothing is looked up until it is needed. */
export interface LiveSource {
  kind: 'connection';
  position: Position;
  /** From a flag or a target's options. */
  option?: string;
  /** From the config. */
  text?: string;
  file?: string;
  name?: string;
  factory?: string;
  environment?: string;
  args: string[];
}

/** The default export of the module that `source.connectionFactory` names. */
export type ConnectionFactory = (context: {
  environment: string;
  args: string[];
}) => string | FactoryResult | Promise<string | FactoryResult>;

export interface FactoryResult {
  connection?: string;
  /** Takes the place of the password. */
  accessToken?: string;
}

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
