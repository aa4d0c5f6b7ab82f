import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { CODES, fail, inMebibytes, LIMITS, startOf } from '@nx-schema/model';
import { parse } from 'dotenv';
import { findPath } from '../find-path';
import { readText } from '../json-file';
import { isInside, relativePath } from '../paths';

/** Variables from one place: the process, or a `.env` file. */
export interface VariableSet {
  /** As in `the environment`. */
  label: string;
  folder: string;
  values: Map<string, string>;
}

const PLACEHOLDER = /\$\{(\w+)(?::-([^}]*))?\}/g;

/** The project's folder, and each above it within the workspace. */
export function foldersUp(folder: string, workspaceRoot: string): string[] {
  return folder === workspaceRoot || !isInside(workspaceRoot, folder)
    ? [folder]
    : [folder, ...foldersUp(dirname(folder), workspaceRoot)];
}

/** A file of that name in any letter case. A Python environment makes `.env` a folder. */
export function findFile(folder: string, name: string): string[] {
  const path = findPath(folder, name);
  return path && statSync(path).isFile() ? [path] : [];
}

/** The variables that a project sees in one environment. */
export class Variables {
  readonly process: VariableSet;
  /** Nearest and most specific first. */
  readonly files: VariableSet[];
  readonly #workspaceRoot: string;

  constructor(projectRoot: string, workspaceRoot: string, environment: string) {
    this.#workspaceRoot = workspaceRoot;
    const names = [
      `.env.${environment}.local`,
      `.env.${environment}`,
      '.env.local',
      '.env',
    ];
    this.files = foldersUp(projectRoot, workspaceRoot)
      .flatMap((folder) => names.flatMap((name) => findFile(folder, name)))
      .map((path) => this.read(path));

    // Nx copies `.env` into the process, where it would beat a more specific file.
    const isCopy = (name: string, value: string): boolean =>
      this.files.some(({ values }) => {
        const written = values.get(name);
        return written !== undefined && expandsTo(written, value);
      });
    const own = Object.entries(process.env).flatMap(
      ([name, value]): [string, string][] =>
        value && !isCopy(name, value) ? [[name, value]] : [],
    );
    this.process = {
      label: 'the environment',
      folder: projectRoot,
      values: new Map(own),
    };
  }

  read(path: string): VariableSet {
    const label = relativePath(this.#workspaceRoot, path);
    const values = Object.entries(parse(readText(path, startOf(label))));
    return { label, folder: dirname(path), values: new Map(values) };
  }

  /** The set that decides a variable. */
  holderOf(name: string): VariableSet | undefined {
    return [this.process, ...this.files].find(({ values }) => values.get(name));
  }

  /** Fills in `${NAME}` and `${NAME:-fallback}`. */
  expand(
    text: string,
    onMissing: (name: string) => never,
    within: string[] = [],
  ): string {
    let length = 0;
    const fill = (
      use: string,
      name: string,
      fallback: string | undefined,
      offset: number,
    ): string => {
      const holder = within.includes(name) ? undefined : this.holderOf(name);
      const written = holder?.values.get(name) ?? fallback ?? onMissing(name);
      const value =
        holder === this.process
          ? written
          : this.expand(written, onMissing, [...within, name]);
      if ((length += value.length) > LIMITS.valueBytes)
        fail(
          CODES.configInvalid,
          `The variable ${name} grows past the limit of ${inMebibytes(LIMITS.valueBytes)}. Look for one that multiplies.`,
        );
      return fitted(
        value,
        text.slice(0, offset),
        text.slice(offset + use.length),
      );
    };
    return text.replace(PLACEHOLDER, fill);
  }
}

/** Whether Nx, which also expands `$NAME`, could have made `value` of `written`. */
function expandsTo(written: string, value: string): boolean {
  const expanded = written.replace(
    /\$\{(\w+)(?::-([^}]*))?\}|\$([a-z_]\w*)/gi,
    (_use, braced?: string, fallback?: string, bare?: string) =>
      process.env[braced ?? bare ?? ''] ?? fallback ?? '',
  );
  return value === written || value === expanded;
}

/** No mark in a password may start another part of the connection. */
function fitted(value: string, before: string, after: string): string {
  if (/(^|;)\s*(password|pwd)\s*=\s*$/i.test(before) && /^\s*(;|$)/.test(after))
    return `"${value.replaceAll('"', '""')}"`;
  // A `%` is left, as the variable may hold the password escaped already.
  return /:\/\/[^:/]*:$/.test(before) && after.startsWith('@')
    ? value.replace(/[?;]/g, encodeURIComponent)
    : value;
}
