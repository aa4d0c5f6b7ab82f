import { existsSync } from 'node:fs';
import {
  isGeneratedSql,
  readSqlProject,
  relativePath,
  type Config,
  type Reference,
  type SqlProject,
} from '@nx-schema/config';
import {
  CODES,
  fail,
  fingerprint,
  reportProgress,
  startOf,
  warning,
  type Diagnostic,
} from '@nx-schema/model';
import type { Saw } from '../provider';
import { findSqlSource } from '../sql-files/find-sql-source';
import { Catalog } from './catalog/catalog';
import { runScripts } from './catalog/run-scripts';
import { ScriptRun } from './catalog/script-run';
import { actionFor } from './dacpac/element-statements';
import { readDacpac } from './dacpac/read-dacpac';
import { Scripts } from './dacpac/scripts';
import { filesOf } from './project/project-files';
import type { Token } from './script/lexer';
import { Sqlcmd } from './script/sqlcmd';
import { hashOf } from './syntax/module-text';
import { parseScript } from './syntax/parse-script';
import type { Statement } from './syntax/statement-ast';

/** What a load is for. The fingerprints walk the same files as the import, and parse none. */
export type Purpose = 'import' | 'fingerprint' | 'statements';

interface Target {
  catalog: Catalog;
  runs: ScriptRun[];
  /** The projects and packages that are in it already. */
  loaded: Set<string>;
}

/** Reads files, a project or a package, with all that they include and refer to, into one catalog. */
export class SourceLoader {
  readonly diagnostics: Diagnostic[] = [];
  readonly #config: Config;
  readonly #purpose: Purpose;
  readonly #saw: Saw | undefined;
  readonly #hashed: string[] = [];
  readonly #projects = new Map<string, SqlProject>();
  /** The SQLCMD defaults of the projects so far. */
  readonly #defaults = new Map<string, string>();
  /** The other databases, by the path of their project or package. */
  readonly #others = new Map<string, Catalog>();

  #parsed = 0;

  constructor(config: Config, purpose: Purpose, saw?: Saw) {
    this.#saw = saw;
    this.#config = config;
    this.#purpose = purpose;
  }

  get fingerprint(): string {
    return fingerprint([
      ...this.#hashed,
      ...this.diagnostics.map(({ message }) => message),
    ]);
  }

  async load(): Promise<Catalog> {
    const { source, defaultSchema, workspaceRoot } = this.#config;
    if ('path' in source && !existsSync(source.path)) {
      const message = `The source ${relativePath(workspaceRoot, source.path)} does not exist. Correct the path, or build it first.`;
      fail(CODES.sourceMissing, message, source.position);
    }
    const declared =
      source.kind === 'sqlproj'
        ? this.#projectAt(source.path).defaultSchema
        : undefined;
    const target = newTarget(defaultSchema ?? declared ?? 'dbo');
    target.catalog.namesAreFinal = source.kind === 'dacpac';
    if ('path' in source)
      await this.#add(source.path, target, source.kind === 'dacpac');
    else this.#addFiles(target);
    runScripts(target.runs);
    return target.catalog;
  }

  #addFiles(target: Target): void {
    const { source, warnings } = findSqlSource(this.#config);
    this.diagnostics.push(...warnings);
    const sqlcmd = this.#sqlcmd(new Map());
    const chains = source.chains.map(({ files, migrations }) => ({
      migrations,
      scripts: files.map((path) => ({
        path,
        ...this.#parseApart(sqlcmd.read(path)),
      })),
    }));
    for (const { migrations, scripts } of chains) {
      // A file that another includes runs there, and not again by itself.
      const statements = scripts
        .filter(({ path }) => !sqlcmd.included.has(path))
        .flatMap(({ accept }) => accept());
      target.runs.push(
        new ScriptRun(statements, migrations, target.catalog, this.diagnostics),
      );
    }
    this.#account(sqlcmd);
  }

  async #add(
    path: string,
    target: Target,
    isPackage = /\.[db]acpac$/i.test(path),
  ): Promise<void> {
    if (target.loaded.has(path)) return;
    target.loaded.add(path);
    const { statements, references } = isPackage
      ? await this.#readPackage(path)
      : this.#readProject(path);
    // Both are declarative, so each statement may wait for any other. Objects go first, so that few do.
    const ordered = statements
      .filter(({ kind }) => kind !== 'batch end')
      .sort(
        (a, b) => Number(b.kind === 'define') - Number(a.kind === 'define'),
      );
    for (const statement of ordered)
      target.runs.push(
        new ScriptRun([statement], false, target.catalog, this.diagnostics),
      );
    for (const reference of references) await this.#follow(reference, target);
  }

  async #follow(
    { written, path, database, position }: Reference,
    target: Target,
  ): Promise<void> {
    if (/(^|\/)(master|msdb)\.dacpac$/i.test(written)) return;
    if (!path) {
      const message = `The reference ${JSON.stringify(written)} does not exist, so its objects are unknown. Correct the path, or build it first.`;
      this.diagnostics.push(warning(CODES.referenceMissing, message, position));
    } else if (database === undefined) await this.#add(path, target);
    else {
      // Another database's objects give types to our views, and are not ours.
      const catalog = this.#others.get(path) ?? (await this.#loadOther(path));
      const variable = /^\$\((.+)\)$/.exec(database)?.[1]?.toLowerCase() ?? '';
      const name =
        this.#config.variables.get(variable) ??
        this.#defaults.get(variable) ??
        database;
      target.catalog.databases.set(name.toLowerCase(), catalog);
    }
  }

  async #loadOther(path: string): Promise<Catalog> {
    const other = newTarget('dbo');
    // Known before it is read, as two databases may refer to each other.
    this.#others.set(path, other.catalog);
    await this.#add(path, other);
    runScripts(other.runs);
    return other.catalog;
  }

  #projectAt(path: string): SqlProject {
    const project =
      this.#projects.get(path) ??
      readSqlProject(path, this.#config.workspaceRoot);
    this.#projects.set(path, project);
    return project;
  }

  #readProject(path: string): {
    statements: Statement[];
    references: Reference[];
  } {
    const project = this.#projectAt(path);
    this.#hashed.push(...project.texts.values());
    for (const [file, text] of project.texts) this.#saw?.(file, text);
    for (const [name, value] of project.variables)
      if (!this.#defaults.has(name)) this.#defaults.set(name, value);
    const { build, deploy } = filesOf(project, this.diagnostics);

    // What a deploy script includes is no more schema than the script; its faults are not ours either.
    const deployment = this.#sqlcmd(project.variables);
    for (const script of project.hasDefaultItems ? deploy : [])
      deployment.read(script);
    const sqlcmd = this.#sqlcmd(project.variables);
    const statements = build
      .filter(
        (file) =>
          !deployment.included.has(file) && !isGeneratedSql(this.#config, file),
      )
      .flatMap((file) => this.#parse(sqlcmd.read(file)));
    this.#account(sqlcmd);
    return { statements, references: project.references };
  }

  async #readPackage(
    path: string,
  ): Promise<{ statements: Statement[]; references: Reference[] }> {
    const position = startOf(relativePath(this.#config.workspaceRoot, path));
    const scripts = new Scripts(
      position,
      this.#sqlcmd(new Map()),
      this.diagnostics,
    );
    const statements: Statement[] = [];
    const dacpac = await readDacpac(path, position, (element) => {
      const action =
        this.#purpose === 'import' ? actionFor(element, scripts) : undefined;
      if (action) statements.push({ ...action, position });
    });
    this.#hashed.push(dacpac.fingerprint);
    this.#saw?.(path, dacpac.fingerprint);
    return { statements, references: dacpac.references };
  }

  #sqlcmd(defaults: ReadonlyMap<string, string>): Sqlcmd {
    return new Sqlcmd({
      ...this.#config,
      variables: new Map([...defaults, ...this.#config.variables]),
    });
  }

  /** Parses at once, so that the tokens can go. Nothing of it counts until it is accepted. */
  #parseApart(tokens: Token[]): { accept: () => Statement[] } {
    const [found, hashed]: [Diagnostic[], string[]] = [[], []];
    const statements = this.#parse(tokens, found, hashed);
    return {
      accept: () => {
        this.diagnostics.push(...found);
        this.#hashed.push(...hashed);
        return statements;
      },
    };
  }

  #parse(
    tokens: Token[],
    diagnostics = this.diagnostics,
    hashed = this.#hashed,
  ): Statement[] {
    if (this.#purpose === 'import')
      reportProgress({ step: 'Parsing files', done: this.#parsed++ });
    if (this.#purpose === 'statements') hashed.push(hashOf(tokens));
    return this.#purpose === 'import' ? parseScript(tokens, diagnostics) : [];
  }

  #account({ texts, diagnostics }: Sqlcmd): void {
    this.diagnostics.push(...diagnostics);
    if (this.#purpose !== 'fingerprint') return;
    for (const [path, text] of texts) {
      this.#hashed.push(relativePath(this.#config.projectRoot, path), text);
      this.#saw?.(path, text);
    }
  }
}

function newTarget(defaultSchema: string): Target {
  return { catalog: new Catalog(defaultSchema), runs: [], loaded: new Set() };
}
