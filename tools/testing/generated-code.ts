import { join, relative } from 'node:path';
import type { PGlite } from '@electric-sql/pglite';
import {
  createCustomPlan,
  createPlan,
  renderCustomLayer,
  renderLayer,
  type Customisation,
  type GeneratedFile,
  type Plan,
} from '@nx-schema/codegen';
import { LAYERS, type GenerationFile, type Layer } from '@nx-schema/config';
import type { Model } from '@nx-schema/model';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { REPO_ROOT, tempFolder, writeFiles } from './files';
import { runCode, type RunOptions } from './run-code';

/** Stricter than `strict`: generated code has to compile in anyone's workspace. */
const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  isolatedModules: true,
  skipLibCheck: true,
  noEmit: true,
  target: 'es2022',
  lib: ['es2022'],
  module: 'nodenext',
  types: ['node'],
  paths: Object.fromEntries(
    LAYERS.map((layer) => [layer, [`./${layer}/generated/index.ts`]]),
  ),
};

const PRELUDE = `
import type * as e from 'entities';
import type * as r from 'repositories';
export type { e, r };
type Exact<T> = T extends Uint8Array ? T : T extends object ? { [K in keyof T]: T[K] } : T;
export type Same<A, B> = (<T>() => T extends Exact<A> ? 1 : 2) extends <T>() => T extends Exact<B> ? 1 : 2 ? true : false;
export declare function holds<_ extends true>(): void;
`;

const parsedPackages = new Map<string, ts.SourceFile | undefined>();

/** Parses the packages' declarations once for a test file, and not for each check. */
function hostOf(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  return {
    ...host,
    getSourceFile(file, ...rest) {
      if (!file.includes('/node_modules/'))
        return host.getSourceFile(file, ...rest);
      if (!parsedPackages.has(file))
        parsedPackages.set(file, host.getSourceFile(file, ...rest));
      return parsedPackages.get(file);
    },
  };
}

/** Writes every layer to a folder from which the repo's packages resolve. */
export function generateCode(
  model: Model,
  settings?: GenerationFile,
  { entitiesOnly = false, own = {}, snapshots = {} } = {},
) {
  const plan = createPlan(model, settings, snapshots);
  const layers =
    !entitiesOnly &&
    ['postgres', 'mssql', 'mysql', 'sqlite'].includes(model.provider)
      ? LAYERS
      : (['entities'] as const);
  return written(
    plan,
    layers.map((layer) => [layer, renderLayer(layer, plan, contextOf(own))]),
    own,
  );
}

/** The same through templates and hooks. */
export async function generateCustomCode(
  model: Model,
  settings: GenerationFile,
  customisation: Customisation,
  own = {},
) {
  const plan = await createCustomPlan(model, settings, customisation);
  const outputs: [Layer, GeneratedFile[]][] = [];
  for (const layer of LAYERS)
    outputs.push([
      layer,
      await renderCustomLayer(layer, plan, contextOf(own), customisation),
    ]);
  return written(plan, outputs, own);
}

export function templatesOf(texts: Record<string, string>) {
  return Object.entries(texts).map(([name, text]) => ({
    name,
    file: `templates/${name}`,
    text,
  }));
}

/** @param own The user's files, as in the entities project's `src`. */
function contextOf(own: Record<string, string>) {
  const extended = Object.keys(own).flatMap(
    (file) => /^entities\/(.*)\.ts$/.exec(file)?.[1] ?? [],
  );
  return {
    entities: 'entities',
    repositories: 'repositories',
    extended: new Set(extended),
  };
}

function written(
  plan: Plan,
  outputs: [Layer, GeneratedFile[]][],
  own: Record<string, string>,
) {
  const layers = outputs.map(([layer]) => layer);
  const rendered = outputs.flatMap(([layer, files]) =>
    files.map(({ path, content }) => [`${layer}/${path}`, content] as const),
  );
  const files = Object.fromEntries(rendered);
  if (
    new Set(rendered.map(([path]) => path.toLowerCase())).size < rendered.length
  )
    throw new Error('Two files share a path.');
  const onDisk = Object.fromEntries([
    ...rendered.map(([path, content]) => [
      path.replace('/', '/generated/'),
      content,
    ]),
    ...Object.entries(own).map(([path, content]) => [
      `entities/${path}`,
      content,
    ]),
  ]);
  const folder = tempFolder(
    {
      ...onDisk,
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions: STRICTEST },
    },
    join(REPO_ROOT, 'tmp'),
  );

  const bundle = () => {
    const outfile = join(folder, 'bundle.cjs');
    const contents = layers
      .map(
        (layer) => `export * as ${layer} from './${layer}/generated/index.ts';`,
      )
      .join('\n');
    buildSync({
      stdin: { contents, resolveDir: folder },
      outfile,
      bundle: true,
      platform: 'node',
      external: [
        'kysely',
        'zod',
        'fastify',
        'pg',
        'mysql2',
        'better-sqlite3',
        'tedious',
        'tarn',
        '@electric-sql/*',
      ],
    });
    return outfile;
  };

  return {
    plan,
    files,
    folder,

    /** Compiles it all, with code that can say `holds<Same<e.Row, {…}>>()`. Any `any` is an error too. */
    typeErrors(checks = '') {
      writeFiles(folder, {
        'checks.ts':
          (layers.length > 1
            ? PRELUDE
            : PRELUDE.replace('repositories', 'entities')) + checks,
      });
      const { options } = ts.convertCompilerOptionsFromJson(STRICTEST, folder);
      const paths = [
        ...Object.keys(onDisk).filter((file) => file.endsWith('.ts')),
        'checks.ts',
      ].map((file) => join(folder, file));
      const placed = {
        ...options,
        pathsBasePath: folder,
        configFilePath: join(folder, 'tsconfig.json'),
      };
      const program = ts.createProgram(paths, placed, hostOf(placed));
      const errors = ts
        .getPreEmitDiagnostics(program)
        .map(({ file, start = 0, messageText }) => {
          const line =
            file?.text.split('\n')[
              file.getLineAndCharacterOfPosition(start).line
            ];
          return `${relative(folder, file?.fileName ?? folder)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')} in: ${line ?? ''}`;
        });
      const usesAny = (node: ts.Node): boolean =>
        node.kind === ts.SyntaxKind.AnyKeyword ||
        !!ts.forEachChild(node, usesAny);
      return [
        ...errors,
        ...paths
          .filter((path) => usesAny(program.getSourceFile(path)!))
          .map((path) => `${path} holds any`),
      ];
    },

    /** The code as one CommonJS file, with an export for each layer. */
    bundle,

    /** Runs it on the embedded database or at a URL. Call `close` before the next import. */
    run: (database: PGlite | string | object, options?: RunOptions) =>
      runCode(bundle(), database, options),
  };
}

export type RunningCode = ReturnType<typeof runCode>;
