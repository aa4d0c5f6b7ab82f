import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type * as Picomatch from 'picomatch';
import { findPath } from './find-path';

/** A source entry, split into a real path and what to look for below it. */
export type SourcePattern =
  | { kind: 'file' | 'folder' | 'missing'; path: string }
  | { kind: 'glob'; path: string; glob: string }
  | { kind: 'exclusion'; path: string; glob: string };

/** Shared by the import and by Nx's inputs, so that the two cannot disagree. */
export function resolvePattern(
  projectRoot: string,
  pattern: string,
): SourcePattern {
  // A path that exists is taken literally, even one like `db (old)/[v1].sql`.
  const path = locate(projectRoot, pattern);
  const kind = kindOf(path);
  if (kind !== 'missing') return { kind, path };

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- every Nx command loads this file, and few sources are globs
  const { scan } = require('picomatch') as typeof Picomatch;
  const { base, glob, negated, isGlob } = scan(pattern);
  if (!negated && !isGlob) return { kind, path };
  return {
    kind: negated ? 'exclusion' : 'glob',
    path: locate(projectRoot, base),
    glob,
  };
}

/** In any letter case, so that a config means the same on every system. */
function locate(folder: string, written: string): string {
  return findPath(folder, written) ?? resolve(folder, written);
}

function kindOf(path: string): 'file' | 'folder' | 'missing' {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return 'missing';
  }
}
