import { dirname } from 'node:path';
import { findPath, relativePath } from '@nx-schema/config';
import {
  CODES,
  error,
  messageOf,
  startOf,
  warning,
  type Diagnostic,
} from '@nx-schema/model';
import { Expansion } from '../../sql-files/expansion';
import { readSql } from '../../sql-files/read-sql';
import { upPartOf } from '../../sql-files/up-part';
import { positionOf, tokenize, type Token } from './lexer';
import { SourceText } from './source-text';

export interface SqlcmdOptions {
  workspaceRoot: string;
  projectRoot: string;
  /** By name in lower case. */
  variables: ReadonlyMap<string, string>;
}

/** Does what `sqlcmd` does before the server sees a script: `:r`, `:setvar` and `$(Name)`. */
export class Sqlcmd {
  /** The text of every file that was read, by its path. */
  readonly texts = new Map<string, string>();
  readonly included = new Set<string>();
  readonly diagnostics: Diagnostic[] = [];
  readonly #options: SqlcmdOptions;
  #variables = new Map<string, string>();
  readonly #expansion = new Expansion();

  constructor(options: SqlcmdOptions) {
    this.#options = options;
  }

  /** Each script starts from the configured variables. */
  read(path: string): Token[] {
    this.#variables = new Map(this.#options.variables);
    const tokens: Token[] = [];
    this.#append(tokens, [path]);
    return tokens;
  }

  /** For SQL that is in no file of its own. */
  expand(source: SourceText): Token[] {
    this.#variables = new Map(this.#options.variables);
    return tokenize(source).flatMap((token) => this.#substitute(token));
  }

  /** @param trail The files that lead here; the last is the one to read. */
  #append(tokens: Token[], trail: string[]): void {
    const path = trail.at(-1) ?? '';
    const file = relativePath(this.#options.workspaceRoot, path);
    let text: string;
    try {
      text = this.texts.get(path) ?? readSql(path);
    } catch (thrown) {
      this.diagnostics.push(
        error(
          CODES.sourceUnreadable,
          `${file} cannot be read: ${messageOf(thrown)}`,
          startOf(file),
        ),
      );
      return;
    }
    this.texts.set(path, text);
    const hasVariables = text.includes('$');
    tokenize(new SourceText(upPartOf(text, 'GO'), file)).forEach((token) => {
      if (token.kind === 'command') this.#obey(token, tokens, trail);
      else if (hasVariables && token.value.includes('$'))
        for (const part of this.#substitute(token)) tokens.push(part);
      else tokens.push(token);
    });
  }

  #obey(token: Token, tokens: Token[], trail: string[]): void {
    const [command = '', ...words] =
      token.value
        .match(/--.*|"(?:[^"]|"")*"|[^\s"]+/g)
        ?.filter((word) => !word.startsWith('--')) ?? [];
    const [name = '', ...rest] = words.map((word) =>
      this.#fill(word.replace(/^"(.*)"$/, '$1').replaceAll('""', '"'), token),
    );
    if (command.toLowerCase() === ':setvar') {
      if (rest.length > 0)
        this.#variables.set(name.toLowerCase(), rest.join(' '));
      else this.#variables.delete(name.toLowerCase());
    } else if (command.toLowerCase() === ':r') {
      // Quoted parts join up, as in `:r $(Folder)"\tables.sql"`.
      const target = this.#fill(
        token.value
          .slice(2)
          .replace(/\s--.*/, '')
          .replaceAll('"', '')
          .trim(),
        token,
      );
      this.#include(target, token, tokens, trail);
    } else if (command.includes('!!')) {
      const message =
        'Shell commands are never run. If this one changes the schema, put the change in SQL.';
      this.diagnostics.push(
        warning(CODES.statementSkipped, message, positionOf(token)),
      );
    }
  }

  #include(
    target: string,
    token: Token,
    tokens: Token[],
    trail: string[],
  ): void {
    // A project build starts from the including file, and sqlcmd from wherever it runs.
    const folders = [
      dirname(trail.at(-1) ?? ''),
      dirname(trail[0] ?? ''),
      this.#options.projectRoot,
      this.#options.workspaceRoot,
    ];
    const path = folders
      .map((folder) => findPath(folder, target))
      .find(Boolean);
    const refuse = (fault: string): void => {
      this.diagnostics.push(
        error(
          CODES.sourceMissing,
          `The included file ${JSON.stringify(target)} ${fault}`,
          positionOf(token),
        ),
      );
    };
    if (!path) refuse('does not exist. Correct the path.');
    else if (trail.includes(path)) refuse('includes itself. Break the cycle.');
    else {
      this.#expansion.include(
        path,
        this.texts.get(path)?.length ?? 0,
        trail.length,
        positionOf(token),
      );
      this.included.add(path);
      this.#append(tokens, [...trail, path]);
    }
  }

  /** What a variable gives keeps the position of its use. */
  #substitute(token: Token): Token[] {
    const value = this.#fill(token.value, token);
    if (value === token.value) return [token];
    if (token.kind !== 'word') return [{ ...token, value }];
    const { source, start, end } = token;
    return tokenize(new SourceText(value, source.file)).map((part) => ({
      ...part,
      source,
      start,
      end,
    }));
  }

  /** One with no value stays as written, and matters only if it is part of a name. */
  #fill(text: string, at: Token): string {
    return text.replace(
      /\$\(([\w-]+)\)|\$(\w+)\$/g,
      (use, name?: string, dbUpName?: string) => {
        const value =
          this.#variables.get((name ?? dbUpName ?? '').toLowerCase()) ?? use;
        this.#expansion.grow(value.length - use.length, () => positionOf(at));
        return value;
      },
    );
  }
}
