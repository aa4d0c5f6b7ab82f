import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findBaseTsConfig, isInside, relativePath } from '@nx-schema/config';
import type { Position } from '@nx-schema/model';
import { Project, ts } from 'ts-morph';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Every file is read in the way that accepts the most. */
const LENIENT: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  strict: true,
  skipLibCheck: true,
  noErrorTruncation: false,
  noEmit: true,
};

/** The workspace as one program, in memory. Paths are from its root. */
export class Sources {
  readonly #root: string;
  readonly #project: Project;
  readonly #entries: Record<string, string>;
  readonly #options = new Map<
    string,
    [ts.CompilerOptions, ts.ModuleResolutionCache]
  >();
  /** For each file, what has been written into it. */
  readonly #written = new Map<string, [start: number, end: number][]>();
  #host: ts.ModuleResolutionHost | undefined;

  /** @param entries Modules whose file is known already. */
  constructor(
    root: string,
    files: Map<string, string>,
    entries: Record<string, string>,
  ) {
    this.#root = root;
    this.#entries = entries;
    this.#project = new Project({
      compilerOptions: LENIENT,
      resolutionHost: (host) => {
        this.#host = host;
        return {
          resolveModuleNames: (names, from) =>
            names.map((name) => this.#resolve(name, from)),
        };
      },
    });
    for (const [path, text] of files) this.#write(path, text);
  }

  get checker(): ts.TypeChecker {
    return this.#program.getTypeChecker();
  }

  file(path: string): ts.SourceFile {
    return this.#program.getSourceFile(join(this.#root, path)) as ts.SourceFile;
  }

  errorsIn(path: string): readonly ts.Diagnostic[] {
    return this.#program.getSemanticDiagnostics(this.file(path));
  }

  /** Adds the module's file to the program, as the first of these files that can reach it would. */
  load(module: string, importers: string[]): string | undefined {
    const from = ['index.ts', ...(module.startsWith('.') ? [] : importers)];
    for (const importer of from) {
      const found = this.#resolve(
        module,
        join(this.#root, importer),
      )?.resolvedFileName;
      if (found)
        return relativePath(
          this.#root,
          (
            this.#project.getSourceFile(found) ??
            this.#project.addSourceFileAtPath(found)
          ).getFilePath(),
        );
    }
    return undefined;
  }

  positionOf(file: ts.SourceFile, offset: number): Position {
    const { line, character } = file.getLineAndCharacterOfPosition(offset);
    return {
      file: relativePath(this.#root, file.fileName),
      line: line + 1,
      column: character + 1,
    };
  }

  /** Whether an edit of this run has put the text there. */
  isWritten(
    { fileName }: ts.SourceFile,
    start: number,
    length: number,
  ): boolean {
    return (
      this.#written
        .get(fileName)
        ?.some(([from, to]) => start < to && start + length > from) ?? false
    );
  }

  /** The edits do not overlap. */
  apply(file: ts.SourceFile, edits: Edit[]): void {
    let [text, ranges] = [file.text, this.#written.get(file.fileName) ?? []];
    for (const edit of edits.toSorted(
      (a, b) => b.start - a.start || b.end - a.end,
    )) {
      const shift = edit.text.length - (edit.end - edit.start);
      text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
      ranges = [
        ...ranges.map(([from, to]): [number, number] =>
          from >= edit.end
            ? [from + shift, to + shift]
            : [from, to > edit.start ? to + shift : to],
        ),
        [edit.start, edit.start + edit.text.length],
      ];
    }
    this.#written.set(file.fileName, ranges);
    this.#write(relativePath(this.#root, file.fileName), text);
  }

  get #program(): ts.Program {
    return this.#project.getProgram().compilerObject;
  }

  #write(path: string, text: string): void {
    const known = this.#project.getSourceFile(join(this.#root, path));
    if (known) this.#project.removeSourceFile(known);
    this.#project.createSourceFile(join(this.#root, path), text, {
      overwrite: true,
    });
  }

  #resolve(name: string, from: string): ts.ResolvedModule | undefined {
    const entry = Object.hasOwn(this.#entries, name)
      ? this.#entries[name]
      : undefined;
    if (entry)
      return {
        resolvedFileName: join(this.#root, entry).replaceAll('\\', '/'),
        extension: ts.Extension.Ts,
      } as ts.ResolvedModuleFull;
    const [options, cache] = this.#optionsIn(dirname(from));
    return ts.resolveModuleName(
      name,
      from,
      options,
      this.#host ?? ts.sys,
      cache,
    ).resolvedModule;
  }

  /** Each project may have `paths` of its own. */
  #optionsIn(folder: string): [ts.CompilerOptions, ts.ModuleResolutionCache] {
    const known = this.#options.get(folder);
    if (known) return known;
    const isTop =
      relativePath(this.#root, folder) === '' || !isInside(this.#root, folder);
    const config = isTop
      ? findBaseTsConfig(this.#root)
      : [join(folder, 'tsconfig.json')].find(existsSync);
    const own =
      config && !folder.includes('node_modules')
        ? optionsOf(config)
        : undefined;
    const options = { ...own, ...LENIENT };
    const result: [ts.CompilerOptions, ts.ModuleResolutionCache] =
      isTop || own?.paths || (own && 'baseUrl' in own)
        ? [options, ts.createModuleResolutionCache(this.#root, String, options)]
        : this.#optionsIn(dirname(folder));
    this.#options.set(folder, result);
    return result;
  }
}

function optionsOf(file: string): ts.CompilerOptions {
  const readFile = (path: string): string =>
    readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  const host = {
    useCaseSensitiveFileNames: true,
    readDirectory: () => [],
    fileExists: existsSync,
    readFile,
  };
  return ts.parseJsonConfigFileContent(
    ts.readConfigFile(file, readFile).config,
    host,
    dirname(file),
    undefined,
    file,
  ).options;
}
