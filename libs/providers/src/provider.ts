import type { Config } from '@nx-schema/config';
import type {
  Diagnostic,
  Model,
  Position,
  QualifiedName,
} from '@nx-schema/model';
import type { Server } from './live/server';

/** All that the rest of the tool knows of a database engine. */
export interface Provider {
  server: Server;
  /** Absent where the engine is only read live. */
  files?: FileReader;
}

export type Saw = (path: string, content: string | Uint8Array) => void;

/** Hears what goes on while a source is found. */
export interface Reporter {
  /** A line for `--verbose`. It holds no secret. */
  note?: (line: string) => void;
  warn?: (warning: Diagnostic) => void;
  /** Hears of each file in a fingerprint, with what counts of it. */
  saw?: Saw;
}

export interface FileReader {
  /** Fails with a `SchemaError` rather than give part of a model. */
  read(config: Config, checkpoint?: CheckpointPlace): Promise<Import> | Import;
  /** Changes with everything in the files that `read` depends on. */
  fingerprint(config: Config, saw?: Saw): Promise<string> | string;
  /** Changes with every statement that the source runs, but with no comment. */
  fingerprintStatements(config: Config): Promise<string> | string;
  /** Present where the engine can run in-process, for an API with no server. */
  embed?(config: Config): Promise<EmbeddedDatabase>;
}

/** Plain data, so that it can cross to a worker thread. */
export interface SqlSource {
  chains: Chain[];
  workspaceRoot: string;
  projectRoot: string;
  defaultSchema?: string;
  timeoutSeconds: number;
  checkpoint?: CheckpointPlace;
}

/** Where an engine may keep its state between imports. */
export interface CheckpointPlace {
  file: string;
  /** What another version has kept is not used. */
  version: string;
}

/**
 * Files that run strictly one after another: a migration history, or a single
 * file. A chain that needs what another creates waits for it.
 */
export interface Chain {
  /** Absolute paths. */
  files: string[];
  migrations: boolean;
}

export interface Import {
  /** In canonical order. */
  model: Model;
  definitions: Definition[];
  warnings: Diagnostic[];
}

/** Where the source defines an object of the model. */
export interface Definition extends QualifiedName {
  kind: 'table' | 'view' | 'routine' | 'type' | 'sequence' | 'trigger';
  position: Position;
}

/** A loaded database, rows included, that another process can open. */
export interface EmbeddedDatabase {
  /** By file name, what the generated API expects to find in one folder. */
  files: Record<string, Uint8Array | string>;
}
