import { resolve } from 'node:path';
import {
  isGeneratedSql,
  isInside,
  relativePath,
  resolvePattern,
  type Config,
  type SourcePattern,
} from '@nx-schema/config';
import {
  CODES,
  error,
  refuseErrors,
  startOf,
  warning,
  type Diagnostic,
} from '@nx-schema/model';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import type { Chain, SqlSource } from '../provider';
import { arrangeFiles, isCodeMigration } from './arrange-files';

const SQL_FILE = /\.sql$/i;

/** Turns a config's files, folders and globs into chains, in the order to run. */
export function findSqlSource(config: Config): {
  source: SqlSource;
  warnings: Diagnostic[];
} {
  const { workspaceRoot, projectRoot, defaultSchema, timeoutSeconds } = config;
  const entries = (
    config.source.kind === 'sql' ? config.source.entries : []
  ).map((entry) => ({
    ...entry,
    found: resolvePattern(projectRoot, entry.pattern),
  }));
  const isExcluded = exclusionTest(entries.map(({ found }) => found));
  const diagnostics: Diagnostic[] = [];
  const chains: Chain[] = [];
  const taken = new Set<string>();

  for (const { pattern, position, found } of entries) {
    if (found.kind === 'exclusion') continue;
    const files = listFiles(found).filter(
      (file) => !isExcluded(file) && !isGeneratedSql(config, file),
    );
    const scripts = namesItsFiles(found)
      ? files
      : files.filter((file) => SQL_FILE.test(file));
    if (scripts.length === 0) {
      const fault =
        found.kind === 'missing' ? 'does not exist' : 'holds no SQL file';
      const message = `The source ${JSON.stringify(pattern)} ${fault}. Paths are relative to the folder of the project's config.`;
      diagnostics.push(error(CODES.sourceMissing, message, position));
    }
    for (const file of files.filter(isCodeMigration)) {
      const message =
        'This migration is not SQL, so it is not run. If it changes the schema, put the same change in a SQL file.';
      diagnostics.push(
        warning(
          CODES.statementSkipped,
          message,
          startOf(relativePath(workspaceRoot, file)),
        ),
      );
    }
    const fresh = scripts.filter((file) => !taken.has(identityOf(file)));
    for (const file of fresh) taken.add(identityOf(file));
    chains.push(...arrangeFiles(fresh, workspaceRoot));
  }

  refuseErrors(diagnostics);
  return {
    source: {
      chains,
      workspaceRoot,
      projectRoot,
      defaultSchema,
      timeoutSeconds,
    },
    warnings: diagnostics,
  };
}

function identityOf(file: string): string {
  return process.platform === 'linux' ? file : file.toLowerCase();
}

/** `schema.ddl` and `*.pgsql` mean what they say; a folder means its `.sql`. */
function namesItsFiles(pattern: SourcePattern): boolean {
  return (
    pattern.kind === 'file' ||
    (pattern.kind === 'glob' && /\.[^/*]+$/.test(pattern.glob))
  );
}

function listFiles(pattern: SourcePattern): string[] {
  if (pattern.kind === 'file') return [pattern.path];
  if (pattern.kind === 'missing') return [];
  const globs =
    pattern.kind === 'glob' ? [pattern.glob, `${pattern.glob}/**`] : ['**'];
  const files = globSync(globs, {
    cwd: pattern.path,
    ignore: ['**/node_modules/**'],
    expandDirectories: false,
  });
  return files.map((file) => resolve(pattern.path, file));
}

function exclusionTest(patterns: SourcePattern[]): (file: string) => boolean {
  const tests = patterns
    .filter((pattern) => pattern.kind === 'exclusion')
    .map(({ path, glob }) => {
      const matches = picomatch(glob ? [glob, `${glob}/**`] : '**');
      return (file: string) =>
        file === path ||
        (isInside(path, file) && matches(relativePath(path, file)));
    });
  return (file) => tests.some((test) => test(file));
}
