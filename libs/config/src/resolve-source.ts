import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import {
  CODES,
  fail,
  isGeneratedText,
  type Position,
  type ProviderName,
} from '@nx-schema/model';
import type { ConfigFile, LiveSource, Overrides, Source } from './config';
import { decodeText } from './decode-text';
import { CAPABILITIES, providerNamed, providerOfUrl } from './engines';
import { findPath } from './find-path';
import { readText, refuseOtherCodePage } from './json-file';
import { relativePath } from './paths';
import { SQL_SDK } from './sql-project';

/** @param positionOf Where the config has a key under `source`. */
export function resolveSource(
  given: NonNullable<ConfigFile['source']>,
  projectRoot: string,
  positionOf: (...keys: string[]) => Position,
): Source {
  const position = positionOf();
  const kinds = new Set(
    Object.keys(given).map((key) => key.replace(/^(connection).*/, '$1')),
  );
  if (kinds.size > 1)
    fail(
      CODES.configInvalid,
      '"source" takes one of "sql", "sqlproj", "dacpac", "model" and "connection".',
      position,
    );
  if (given.sql) {
    // A config that was written on Windows has to work in CI too.
    const entries = given.sql.map((pattern, index) => ({
      pattern: pattern.replaceAll('\\', '/'),
      position: positionOf('sql', String(index)),
    }));
    return { kind: 'sql', entries, position };
  }
  const pathOf = (written: string): string =>
    findPath(projectRoot, written) ??
    resolve(projectRoot, written.replaceAll('\\', '/'));
  for (const kind of ['sqlproj', 'dacpac', 'model'] as const) {
    if (given[kind]) return { kind, path: pathOf(given[kind]), position };
  }
  return {
    kind: 'connection',
    position,
    text: given.connection,
    name: given.connectionName,
    file: given.connectionFile && pathOf(given.connectionFile),
    factory: given.connectionFactory && pathOf(given.connectionFactory),
    args: [],
  };
}

/** A connection among the overrides takes the place of any other kind of source. */
export function overrideSource(
  source: Source,
  { connection, connectionName, environment, args = [] }: Overrides,
): Source {
  const { position } = source;
  if (
    source.kind !== 'connection' &&
    (connection ?? connectionName) === undefined
  )
    return source;
  const live: LiveSource =
    source.kind === 'connection'
      ? source
      : { kind: 'connection', position, args };
  return {
    ...live,
    ...(connectionName !== undefined && {
      name: connectionName,
      text: undefined,
    }),
    option: connection,
    environment,
    args,
  };
}

/** The engine that a source implies, for a config that names none. */
export function providerOf(source: Source): ProviderName | undefined {
  if (source.kind === 'sql') return undefined;
  if (source.kind === 'connection') return providerOfUrl(source.text ?? '');
  if (source.kind !== 'model') return 'mssql';
  // Nx asks on every command, so a large snapshot is not parsed here.
  const text = readSnapshot(source.path, source.position);
  return providerNamed(/"provider"\s*:\s*"(\w+)"/.exec(text)?.[1] ?? '');
}

export function readSnapshot(path: string, position: Position): string {
  if (!existsSync(path))
    fail(
      CODES.sourceMissing,
      `The snapshot ${basename(path)} does not exist. Correct the path, or write it with the snapshot target and --connection.`,
      position,
    );
  const text = readText(path, position);
  refuseOtherCodePage(path, text, position);
  return text;
}

/** With no `source`: the project's one SQL project, else its one DACPAC, else its SQL files, else a connection. */
export function discoverSource(
  projectRoot: string,
  provider: ProviderName | undefined,
  position: Position,
): Source {
  const files = filesBelow(projectRoot).sort();
  const isSqlProject = (file: string): boolean =>
    /\.sqlproj$/i.test(file) ||
    (/\.csproj$/i.test(file) && SQL_SDK.test(decodeText(readFileSync(file))));
  const candidates = {
    sqlproj: files.filter(isSqlProject),
    dacpac: files.filter((file) => /\.[db]acpac$/i.test(file)),
  };

  const readable = CAPABILITIES[provider ?? 'mssql'].files;
  for (const kind of ['sqlproj', 'dacpac'] as const) {
    if (!readable.includes(kind)) continue;
    const [path, ...others] = candidates[kind];
    if (others.length > 0) {
      const names = candidates[kind]
        .map((file) => relativePath(projectRoot, file))
        .join(', ');
      fail(
        CODES.configInvalid,
        `The project holds several sources: ${names}. Choose one, as in "source": { "${kind}": "…" }.`,
        position,
      );
    }
    if (path) return { kind, path, position };
  }
  if (
    readable.includes('sql') &&
    files.some(
      (file) =>
        /\.sql$/i.test(file) && !isGeneratedText(readFileSync(file, 'utf8')),
    )
  )
    return { kind: 'sql', entries: [{ pattern: '.', position }], position };
  return { kind: 'connection', position, args: [] };
}

function filesBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/^(\..*|node_modules|bin|obj)$/i.test(name))
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesBelow(join(folder, entry.name))
        : [join(folder, entry.name)],
    );
}
