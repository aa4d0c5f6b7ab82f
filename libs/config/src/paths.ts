import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';

/** It has a step that is empty, `.` or `..`. */
const UNTIDY = /(^|[\\/])\.{0,2}([\\/]|$)/;

/** The path from one place to another, with forward slashes on any system. */
export function relativePath(from: string, to: string): string {
  // Most are asked of a file below a folder, thousands at a time.
  const below = from && to.startsWith(from + sep) && to.slice(from.length + 1);
  const way = below && !UNTIDY.test(below) ? below : relative(from, to);
  return sep === '/' ? way : way.replaceAll(sep, '/');
}

export function isInside(folder: string, path: string): boolean {
  const way = relativePath(folder, path);
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way);
}

/** The nearest folder with an nx.json, else the folder itself. */
export function findWorkspaceRoot(folder: string): string {
  for (let current = folder; ; current = dirname(current)) {
    if (existsSync(join(current, 'nx.json'))) return current;
    if (current === dirname(current)) return folder;
  }
}

/** The one whose `paths` lead to the workspace's libraries. */
export function findBaseTsConfig(workspaceRoot: string): string | undefined {
  return ['tsconfig.base.json', 'tsconfig.json']
    .map((name) => join(workspaceRoot, name))
    .find(existsSync);
}
