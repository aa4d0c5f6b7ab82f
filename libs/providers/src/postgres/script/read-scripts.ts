import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isInside, relativePath } from '@nx-schema/config';
import {
  CODES,
  error,
  messageOf,
  startOf,
  warning,
  type Diagnostic,
  type Position,
} from '@nx-schema/model';
import type { SqlSource } from '../../provider';
import { Expansion } from '../../sql-files/expansion';
import { readSql } from '../../sql-files/read-sql';
import { upPartOf } from '../../sql-files/up-part';
import { parseAssignment, substituteVariables } from './psql-variables';
import { splitScript, type MetaCommand } from './split-script';
import type { Statement } from './statement';

/** One file, with those that it includes. It runs in a session of its own. */
export interface Script {
  statements: Statement[];
  migration: boolean;
}

/** Meta-commands that only print, or steer psql's display or connection. */
const HARMLESS =
  /^(restrict|unrestrict|c|connect|conninfo|encoding|echo|qecho|warn|pset|timing|unset|o|out|a|t|x|f|C|H|T|l|list|z|s[fv]|d[a-zA-Z]*)$/;

/** Reads every chain's files as psql would, adding to `diagnostics`. */
export function readScripts(
  source: SqlSource,
  diagnostics: Diagnostic[],
): Script[][] {
  const reader = new ScriptReader(source);
  const chains = source.chains.map(({ files, migrations }) =>
    files.map((path) => ({
      path,
      migration: migrations,
      ...reader.read(path),
    })),
  );
  // A file that another includes runs there, and not again by itself.
  const kept = chains.map((scripts) =>
    scripts.filter(({ path }) => !reader.included.has(path)),
  );
  diagnostics.push(...reader.diagnostics.values());
  return kept;
}

class ScriptReader {
  readonly included = new Set<string>();
  /** By place, as an included file is read more than once. */
  readonly diagnostics = new Map<string, Diagnostic>();
  readonly #source: SqlSource;
  readonly #sourceFiles: Set<string>;
  readonly #expansion = new Expansion();

  constructor(source: SqlSource) {
    this.#source = source;
    this.#sourceFiles = new Set(source.chains.flatMap(({ files }) => files));
  }

  read(path: string): { statements: Statement[] } {
    return { statements: [...this.#statements([path], new Map())] };
  }

  /** @param trail The files that lead here; the last is the one to read. */
  *#statements(
    trail: string[],
    variables: Map<string, string>,
    from?: Position,
  ): Generator<Statement> {
    const path = trail.at(-1) ?? '';
    const file = relativePath(this.#source.workspaceRoot, path);
    let text: string;
    try {
      text = upPartOf(readSql(path, declaredEncoding), ';');
    } catch (thrown) {
      this.#report(
        error(
          CODES.sourceUnreadable,
          `${file} cannot be read: ${messageOf(thrown)}`,
          from ?? startOf(file),
        ),
      );
      return;
    }
    if (from)
      this.#expansion.include(path, text.length, trail.length - 1, from);
    for (const item of splitScript(text, file)) {
      if ('sql' in item)
        yield substituteVariables(item, variables, this.#expansion);
      else if (/^(q|quit)$/.test(item.command)) return;
      else if (/^(i|ir|include|include_relative)$/.test(item.command))
        yield* this.#include(item, trail, variables);
      else if (item.command === 'set')
        variables.set(...parseAssignment(item.argument));
      else if (!HARMLESS.test(item.command)) this.#report(unsupported(item));
    }
  }

  *#include(
    { command, argument, position }: MetaCommand,
    trail: string[],
    variables: Map<string, string>,
  ): Generator<Statement> {
    const { projectRoot, workspaceRoot } = this.#source;
    const target = argument.replace(/;$/, '').replace(/^'(.*)'$/, '$1');
    // `\i` is relative to wherever psql was started, which no file records.
    const folders = [dirname(trail.at(-1) ?? '')];
    if (/^(i|include)$/.test(command))
      folders.unshift(dirname(trail[0] ?? ''), projectRoot, workspaceRoot);
    const path = folders.map((folder) => resolve(folder, target)).find(isFile);
    const refuse = (fault: string): void => {
      this.#report(
        error(
          CODES.sourceMissing,
          `The included file ${JSON.stringify(target)} ${fault}`,
          position,
        ),
      );
    };

    if (!path) refuse('does not exist. Correct the path.');
    else if (trail.includes(path)) refuse('includes itself. Break the cycle.');
    else if (
      !this.#sourceFiles.has(path) &&
      !(isInside(projectRoot, path) && /\.sql$/i.test(path))
    ) {
      refuse(
        'is not a .sql file of this project, so a change to it would go unseen. Add it to "source.sql".',
      );
    } else {
      this.included.add(path);
      yield* this.#statements([...trail, path], variables, position);
    }
  }

  #report(diagnostic: Diagnostic): void {
    this.diagnostics.set(JSON.stringify(diagnostic), diagnostic);
  }
}

function unsupported({ command, position }: MetaCommand): Diagnostic {
  return command === '!'
    ? warning(
        CODES.statementSkipped,
        'Shell commands are never run. If this one changes the schema, put the change in SQL.',
        position,
      )
    : error(
        CODES.statementFailed,
        `The psql command \\${command} is not supported. Write it as SQL, or leave the file out of "source.sql".`,
        position,
      );
}

function declaredEncoding(opening: string): string | undefined {
  if (opening.startsWith('PGDMP')) {
    throw new Error(
      'it is a pg_dump archive. Turn it into SQL: pg_restore --schema-only --file=schema.sql.',
    );
  }
  return /^SET client_encoding = '(\w+)'/m
    .exec(opening)?.[1]
    ?.replace(/^LATIN9$/, 'iso-8859-15');
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}
