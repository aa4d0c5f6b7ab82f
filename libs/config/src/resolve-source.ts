import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  CODES,
  fail,
  type Position,
  type ProviderName,
} from '@nx-schema/model';
import type { ConfigFile, Source } from './config';
import { decodeText } from './decode-text';
import { findPath } from './find-path';
import { relativePath } from './paths';
import { SQL_SDK } from './sql-project';

/** @param positionOf Where the config has a key under `source`. */
export function resolveSource(
  given: NonNullable<ConfigFile['source']>,
  projectRoot: string,
  positionOf: (...keys: string[]) => Position,
): Source {
  const position = positionOf();
  if (Object.keys(given).length !== 1)
    fail(
      CODES.configInvalid,
      '"source" takes one of "sql", "sqlproj" and "dacpac".',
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
  const written = given.sqlproj ?? given.dacpac ?? '';
  const path =
    findPath(projectRoot, written) ??
    resolve(projectRoot, written.replaceAll('\\', '/'));
  return { kind: given.sqlproj ? 'sqlproj' : 'dacpac', path, position };
}

/** With no `source`: the project's one SQL project, else its one DACPAC, else its SQL files. */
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

  for (const kind of (provider ?? 'mssql') === 'mssql'
    ? (['sqlproj', 'dacpac'] as const)
    : []) {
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
  if (files.some((file) => /\.sql$/i.test(file)))
    return { kind: 'sql', entries: [{ pattern: '.', position }], position };
  return fail(
    CODES.configInvalid,
    'The key "source" is missing, and the project holds none to discover. Add it, as in "source": { "sql": ["sql"] }.',
    position,
  );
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
