import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** Finds a path that was written on Windows: with backslashes, and in any letter case. */
export function findPath(folder: string, written: string): string | undefined {
  return written && !written.includes('\0')
    ? existing(resolve(folder, written.replaceAll('\\', '/')))
    : undefined;
}

function existing(path: string): string | undefined {
  if (existsSync(path)) return path;
  const parent = path === dirname(path) ? undefined : existing(dirname(path));
  if (!parent || !statSync(parent).isDirectory()) return undefined;
  const fold = (name: string): string => name.normalize().toLowerCase();
  const match = readdirSync(parent)
    .sort()
    .find((name) => fold(name) === fold(basename(path)));
  return match && existsSync(join(parent, match))
    ? join(parent, match)
    : undefined;
}
