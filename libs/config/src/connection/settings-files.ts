import { basename, dirname } from 'node:path';
import { CODES, fail, messageOf, startOf } from '@nx-schema/model';
import { SaxesParser } from 'saxes';
import { findPath } from '../find-path';
import { parseJsonFile, readText } from '../json-file';
import { relativePath } from '../paths';
import type { Found } from './connection';
import { findFile } from './variables';

/** A connection string under the name that its file gives it. */
export interface Entry extends Found {
  name: string;
}

/** `appsettings.<Environment>.json` over `appsettings.json`, the winner of each name first. */
export function appSettingsEntries(
  folder: string,
  name: string,
  environment: string,
  workspaceRoot: string,
): Entry[] {
  const [base = [], overlay = []] = [
    name,
    name.replace(/\.json$/i, `.${environment}$&`),
  ].map((file) =>
    findFile(folder, file).flatMap((path) => jsonEntries(path, workspaceRoot)),
  );
  const winnerOf = (entry: Entry): Entry =>
    overlay.find((other) => isNamed(other, entry.name)) ?? entry;
  return [...new Set([...base.map(winnerOf), ...overlay])];
}

export function isNamed(entry: { name: string }, name: string): boolean {
  return entry.name.toLowerCase() === name.toLowerCase();
}

/** As in .NET, keys match in any case, and `A:B` means `B` under `A`. */
function jsonEntries(path: string, workspaceRoot: string): Entry[] {
  const file = relativePath(workspaceRoot, path);
  const { value } = parseJsonFile<object | null>(
    readText(path, startOf(file)),
    file,
  );
  return Object.entries(value ?? {})
    .flatMap(([key, section]: [string, unknown]) =>
      typeof section === 'object'
        ? Object.entries(section ?? {}).map(
            ([name, text]): [string, unknown] => [`${key}:${name}`, text],
          )
        : [[key, section] as [string, unknown]],
    )
    .flatMap(([key, text]) => {
      const name = /^ConnectionStrings:(.+)/i.exec(key)?.[1];
      return name && typeof text === 'string'
        ? [entryIn(path, name, text, workspaceRoot)]
        : [];
    });
}

/** The `<connectionStrings>` of an app.config or a web.config. */
export function xmlEntries(
  path: string,
  workspaceRoot: string,
  followsSource = true,
): Entry[] {
  const file = relativePath(workspaceRoot, path);
  const parser = new SaxesParser();
  const refuse = (message: string): never =>
    fail(CODES.configUnreadable, message, {
      file,
      line: parser.line,
      column: parser.column + 1,
    });
  const open: string[] = [];
  let entries: Entry[] = [];

  parser.on('opentag', ({ name: tag, attributes }) => {
    const { name = '', connectionString = '', configSource } = attributes;
    if (tag === 'connectionStrings' && configSource && followsSource) {
      const source =
        findPath(dirname(path), configSource) ??
        refuse(
          `The configSource ${JSON.stringify(configSource)} does not exist. Create it, or correct the path.`,
        );
      entries = xmlEntries(source, workspaceRoot, false);
    } else if (open.at(-1) === 'connectionStrings') {
      if (tag === 'EncryptedData')
        refuse(
          `The connections of ${basename(path)} are encrypted for Windows, and cannot be read. Set ConnectionStrings__<Name> in the environment.`,
        );
      entries = entries.filter(
        (entry) => tag !== 'clear' && !isNamed(entry, name),
      );
      if (tag === 'add')
        entries.push(entryIn(path, name, connectionString, workspaceRoot));
    }
    open.push(tag);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('error', (fault) => {
    // The parser quotes what it met after a colon, which may be part of a password.
    const [cause = ''] = messageOf(fault)
      .replace(/^\d+:\d+: /, '')
      .split(/[:.]/);
    refuse(`This is not valid XML: ${cause}.`);
  });
  parser.write(readText(path, startOf(file)).trimStart()).close();
  return entries;
}

function entryIn(
  path: string,
  name: string,
  text: string,
  workspaceRoot: string,
): Entry {
  const origin = `${name} in ${relativePath(workspaceRoot, path)}`;
  return { name, text, origin, folder: dirname(path) };
}
