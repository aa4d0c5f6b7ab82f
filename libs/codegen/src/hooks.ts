import type { Layer } from '@nx-schema/config';
import {
  CODES,
  completeModel,
  fail,
  messageOf,
  startOf,
  type Model,
  type ModelDraft,
} from '@nx-schema/model';
import type { SourceFile } from 'ts-morph';
import type { GeneratedFile } from './generated-file';

/** What the module under `hooks` can export. */
export interface Hooks {
  /** Changes the model that code is generated from: in place, or by giving another. */
  transformModel?: (
    model: Model,
    // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function with no return has that type
  ) => ModelDraft | void | Promise<ModelDraft | void>;
  /** Edits one generated TypeScript file. The others of its layer are in the same ts-morph project. */
  editFile?: (
    file: SourceFile,
    context: { layer: Layer; path: string },
  ) => unknown;
}

export interface LoadedHooks extends Hooks {
  /** The module, as messages show it. */
  file?: string;
}

async function guarded<Result>(
  { file }: LoadedHooks,
  what: string,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    const stack = String((Object(thrown) as Error).stack).replaceAll('\\', '/');
    const [, line = 1] =
      /^:(\d+)/.exec(file ? (stack.split(file)[1] ?? '') : '') ?? [];
    const position = file
      ? { ...startOf(file), line: Number(line) }
      : undefined;
    return fail(
      CODES.hookFailed,
      `The hook ${what} failed: ${messageOf(thrown)}`,
      position,
    );
  }
}

export async function transformed(
  model: Model,
  hooks: LoadedHooks,
): Promise<Model> {
  const { transformModel } = hooks;
  if (!transformModel) return model;
  const copy = JSON.parse(JSON.stringify(model)) as Model;
  return guarded(hooks, 'transformModel', async () =>
    completeModel((await transformModel(copy)) ?? copy),
  );
}

export async function edited(
  layer: Layer,
  files: GeneratedFile[],
  hooks: LoadedHooks,
): Promise<GeneratedFile[]> {
  const { editFile } = hooks;
  if (!editFile) return files;
  const { IndentationText, Project, QuoteKind } = await import('ts-morph');
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: { strict: true },
    manipulationSettings: {
      indentationText: IndentationText.TwoSpaces,
      quoteKind: QuoteKind.Single,
      useTrailingCommas: true,
    },
  });
  // The first line is kept out of reach, as it says whose the file is.
  const opened = files.map(({ path, content }) => {
    const start = content.indexOf('\n') + 1;
    const source = /\.tsx?$/.test(path)
      ? project.createSourceFile(path, content.slice(start))
      : undefined;
    return { path, content, header: content.slice(0, start), source };
  });
  for (const { path, source } of opened)
    if (source)
      await guarded(
        hooks,
        `editFile, on ${path},`,
        async () => await editFile(source, { layer, path }),
      );
  return opened.flatMap(({ path, content, header, source }) => {
    if (source?.wasForgotten()) return [];
    return {
      path,
      content: source
        ? header + source.getFullText().replaceAll('\r\n', '\n')
        : content,
    };
  });
}
