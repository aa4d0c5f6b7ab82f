import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import {
  CONFIG_FILE,
  loadConfig,
  relativePath,
  resolvePattern,
  SNAPSHOT_FOLDER,
  type Config,
  type Overrides,
  type Source,
} from '@nx-schema/config';
import {
  CODES,
  completeModel,
  fail,
  SchemaError,
  startOf,
  type RenameStep,
} from '@nx-schema/model';
import {
  fingerprintSource,
  readDatabase,
  readRenames,
  type Import,
} from '@nx-schema/providers';
import { copyCommit } from '../git/copy-commit';
import { commitOf } from '../git/git';
import { readStoredImport } from '../workspace/stored-import';

/** One end of a diff. */
export interface Side extends Import {
  /** It holds no secret. */
  label: string;
  /** The settings that its code is generated with. */
  generation: Config['generation'];
  kind: Source['kind'];
  renames: RenameStep[];
  commit?: string;
  /** It is the project's files as they are now. */
  isWorkTree?: boolean;
}

const KINDS = /^(git|snapshot|dacpac|connection):(?!\/\/)/;

/** @param given A snapshot, a git ref, a DACPAC or a connection. With none, the project's source. */
export async function readSide(
  config: Config,
  given: string | undefined,
  overrides: Overrides,
): Promise<Side> {
  const { workspaceRoot, projectRoot, source } = config;
  const withConnection = (connection?: string): Config =>
    loadConfig(
      join(projectRoot, CONFIG_FILE),
      { ...overrides, connection },
      workspaceRoot,
    );
  if (given === undefined)
    return source.kind === 'connection'
      ? sideOf(withConnection(), 'the live database')
      : { ...(await sideOf(config, "the project's source")), isWorkTree: true };

  const stated = KINDS.exec(given)?.[1];
  const text = given.replace(KINDS, '');
  const may = (kind: string, seems: unknown): boolean =>
    stated ? stated === kind : Boolean(seems);
  const fileAt = (name: string, ...folders: string[]): string | undefined =>
    folders
      .map((folder) => resolve(folder, name))
      .find((path) => existsSync(path) && statSync(path).isFile());
  const file = (
    kind: 'model' | 'dacpac',
    path: string | undefined,
  ): Promise<Side> =>
    path
      ? sideOf(
          {
            ...config,
            source: {
              kind,
              path,
              position: startOf(relativePath(workspaceRoot, path)),
            },
          },
          basename(path).replace(/\.json$/, ''),
        )
      : fail(
          CODES.sideInvalid,
          `There is no ${kind === 'model' ? 'snapshot' : 'package'} ${JSON.stringify(text)}. Paths are from the workspace root or from the project.`,
        );

  if (
    may(
      'connection',
      /:\/\/|=|\$\{|^(file|sqlite3?):|\.(db|sqlite3?)$/i.test(text),
    )
  )
    return sideOf(
      withConnection(
        fileAt(text.includes('\0') ? '' : text, workspaceRoot) ?? text,
      ),
      'the live database',
    );
  if (may('dacpac', /\.[db]acpac$/i.test(text))) {
    if (!config.capabilities.files.includes('dacpac'))
      fail(
        CODES.sideInvalid,
        `A DACPAC cannot be compared with a database of ${config.provider}.`,
      );
    return file('dacpac', fileAt(text, workspaceRoot, projectRoot));
  }
  const snapshot = text.endsWith('.json')
    ? fileAt(
        text,
        join(projectRoot, SNAPSHOT_FOLDER),
        workspaceRoot,
        projectRoot,
      )
    : fileAt(`${text}.json`, join(projectRoot, SNAPSHOT_FOLDER));
  if (may('snapshot', snapshot ?? text.endsWith('.json')))
    return file('model', snapshot);
  const commit = commitOf(workspaceRoot, text);
  // It is not shown, in case it was meant as a connection.
  const shown = /^[\w./~^-]+$/.test(text) ? JSON.stringify(text) : 'One side';
  return commit
    ? readCommit(config, commit, text)
    : fail(
        CODES.sideInvalid,
        `${shown} is no snapshot, git ref, DACPAC or connection. In a shallow clone, fetch the ref first.`,
      );
}

async function sideOf(
  config: Config,
  label: string,
  known?: Import,
): Promise<Side> {
  const { source, generation } = config;
  const stored =
    known ??
    (source.kind === 'connection'
      ? undefined
      : readStoredImport(config, await fingerprintSource(config)));
  return {
    ...(stored ?? (await readDatabase(config))),
    label,
    generation,
    kind: source.kind,
    renames: await readRenames(config),
  };
}

/** @param known Its model, where a snapshot has that already. */
export async function readCommit(
  config: Config,
  commit: string,
  label: string,
  known?: Import,
): Promise<Side> {
  const {
    workspaceRoot,
    projectRoot,
    source,
    provider,
    defaultSchema,
    generation,
  } = config;
  const root = relativePath(workspaceRoot, projectRoot);
  const copy = mkdtempSync(join(tmpdir(), 'nx-schema-'));
  try {
    const paths =
      source.kind === 'sql'
        ? source.entries.map(
            ({ pattern }) => resolvePattern(projectRoot, pattern).path,
          )
        : 'path' in source
          ? [source.path]
          : [];
    copyCommit(
      workspaceRoot,
      commit,
      [root, ...paths.map((path) => relativePath(workspaceRoot, path))],
      copy,
    );
    const file = join(copy, root, CONFIG_FILE);
    // The schema may be older than its project.
    const hadProject = existsSync(file);
    if (!hadProject) {
      mkdirSync(join(copy, root), { recursive: true });
      copyFileSync(join(projectRoot, CONFIG_FILE), file);
    }
    try {
      const old = loadConfig(file, {}, copy);
      if (old.source.kind === 'connection')
        fail(
          CODES.sideInvalid,
          'A live database has no past in git. Commit snapshots of it, and compare with one of those.',
        );
      const same =
        known ?? readStoredImport(config, await fingerprintSource(old));
      return { ...(await sideOf(old, label, same)), commit };
    } catch (thrown) {
      if (!(thrown instanceof SchemaError)) throw thrown;
      if (
        hadProject ||
        !thrown.diagnostics.every(({ code }) => code === CODES.sourceMissing)
      )
        throw new SchemaError(
          thrown.diagnostics.map((one) => ({
            ...one,
            message: `At ${label}: ${one.message}`,
          })),
        );
      const model = {
        ...completeModel({ provider, defaultSchema }),
        schemas: [],
      };
      return {
        model,
        definitions: [],
        warnings: [],
        label,
        generation,
        kind: source.kind,
        renames: [],
        commit,
      };
    }
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
