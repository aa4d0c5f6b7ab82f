import { join, relative } from 'node:path';
import type { PGlite } from '@electric-sql/pglite';
import { createPgConfig } from '@electric-sql/pglite/node-postgres';
import { createPlan, renderLayer } from '@nx-schema/codegen';
import { LAYERS, type Naming } from '@nx-schema/config';
import type { Model } from '@nx-schema/model';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { REPO_ROOT, tempFolder, writeFiles } from './files';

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
    LAYERS.map((layer) => [layer, [`./${layer}/index.ts`]]),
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

/** Writes all three layers to a folder from which the repo's packages resolve. */
export function generateCode(model: Model, naming?: Naming) {
  const plan = createPlan(model, naming);
  const layers =
    model.provider === 'postgres' ? LAYERS : (['entities'] as const);
  const rendered = layers.flatMap((layer) =>
    renderLayer(layer, plan, {
      entities: 'entities',
      repositories: 'repositories',
    }).map(({ path, content }) => [`${layer}/${path}`, content] as const),
  );
  const files = Object.fromEntries(rendered);
  if (
    new Set(rendered.map(([path]) => path.toLowerCase())).size < rendered.length
  )
    throw new Error('Two files share a path.');
  const folder = tempFolder(
    {
      ...files,
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions: STRICTEST },
    },
    join(REPO_ROOT, 'tmp'),
  );

  return {
    plan,
    files,

    /** Compiles it all, with code that can say `holds<Same<e.Row, {…}>>()`. Any `any` is an error too. */
    typeErrors(checks = '') {
      writeFiles(folder, {
        'checks.ts':
          (layers.length > 1
            ? PRELUDE
            : PRELUDE.replace('repositories', 'entities')) + checks,
      });
      const { options } = ts.convertCompilerOptionsFromJson(STRICTEST, folder);
      const paths = [...Object.keys(files), 'checks.ts'].map((file) =>
        join(folder, file),
      );
      const program = ts.createProgram(paths, {
        ...options,
        pathsBasePath: folder,
        configFilePath: join(folder, 'tsconfig.json'),
      });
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

    /** Runs it on the database. Call `close` before the next import. */
    run(database: PGlite) {
      const outfile = join(folder, 'bundle.cjs');
      const contents = LAYERS.map(
        (layer) => `export * as ${layer} from './${layer}/index.ts';`,
      ).join('\n');
      const external = ['kysely', 'pg', 'fastify', '@electric-sql/*'];
      buildSync({
        stdin: { contents, resolveDir: folder },
        outfile,
        bundle: true,
        platform: 'node',
        external,
      });
      const modules = jest.requireActual(outfile);
      const db = modules.repositories.connect(
        Object.assign(createPgConfig(database), {
          max: 1,
          connectionTimeoutMillis: 0,
        }),
      );
      const repositories = modules.repositories.createRepositories(db);
      const app = modules.controllers.createApp({
        repositories,
        token: 'secret',
      });
      const request = async (
        method: string,
        url: string,
        payload?: unknown,
        headers: object = {},
      ) => {
        const response = await app.inject({
          method,
          url,
          payload,
          headers: { authorization: 'Bearer secret', ...headers },
        });
        return {
          status: response.statusCode,
          headers: response.headers,
          body: response.body && response.json(),
        };
      };
      return {
        modules,
        db,
        repositories,
        request,
        close: () => app.close().then(() => db.destroy()),
      };
    },
  };
}

export type RunningCode = ReturnType<ReturnType<typeof generateCode>['run']>;
