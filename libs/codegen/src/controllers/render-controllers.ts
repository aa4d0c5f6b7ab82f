import { displayName } from '@nx-schema/model';
import { TRAITS } from '../engines';
import { generatedFile, type GeneratedFile } from '../generated-file';
import { accessorPath } from '../groups';
import { rootIndex, schemaIndex } from '../indexes';
import { fromSchemaIndex, type LayerContext } from '../layer-imports';
import type { Plan, SchemaPlan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, union } from '../print/layout';
import { assigned } from '../print/literals';
import { literal } from '../print/text';
import { RUNTIME_FOLDER, runtimeFiles } from '../runtime-files';
import { resourceFile } from './resource-file';
import { routinesFile } from './routines-file';

const OWN_EXPORTS = [
  `export { HttpError, actorOf, toFetchHandler } from './${RUNTIME_FOLDER}/index.js';`,
  `export type { Verdict } from './${RUNTIME_FOLDER}/index.js';`,
  "export * from './app.js';",
  "export * from './serve.js';",
];

/** Each schema with only what the API offers of it. */
export function servedSchemas({ schemas }: Plan): SchemaPlan[] {
  return schemas
    .map((schema) => ({
      ...schema,
      entities: schema.entities.filter(
        ({ operations }) => operations.length > 0,
      ),
      routines: schema.routines.filter(({ route }) => route),
    }))
    .filter(({ entities, routines }) => entities.length + routines.length > 0);
}

export function renderControllers(
  plan: Plan,
  paths: LayerContext,
): GeneratedFile[] {
  const schemas = servedSchemas(plan);
  return [
    rootIndex(schemas, OWN_EXPORTS),
    appFile(schemas, plan, paths.repositories),
    serveFile(plan, paths.repositories),
    ...runtimeFiles('http', plan.provider),
    ...schemas.flatMap((schema) => [
      schemaIndex(schema, schema.routines.length > 0 ? ['routines'] : []),
      ...(schema.routines.length > 0
        ? [routinesFile(schema, plan, paths.entities)]
        : []),
      ...schema.entities.map((entity) => resourceFile(entity, plan, paths)),
    ]),
  ];
}

function appFile(
  schemas: SchemaPlan[],
  { generation: { api } }: Plan,
  repositoriesPath: string,
): GeneratedFile {
  const imports = new Imports('app', [
    'AppOptions',
    'ResourceName',
    'Access',
    'Authorize',
    'stubRepositories',
    'mocks',
    'createApp',
    'apiPlugin',
    'catalogOf',
    'repositories',
    'given',
  ]);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  imports.type('fastify', 'FastifyInstance');
  imports.type(repositoriesPath, 'Repositories');
  for (const name of ['AccessTo', 'ApiOptions', 'Catalog', 'Verdict'])
    imports.type(runtime, name);
  for (const name of ['createApi', 'mount']) imports.value(runtime, name);

  const stubs = imports.pathTo(`${RUNTIME_FOLDER}/stub-repositories`);
  const names = schemas
    .flatMap(({ entities, routines }) => [...entities, ...routines])
    .map(({ source }) => literal(displayName(source)));
  const mocks = `${imports.type(stubs, 'Mocks')}<Repositories>`;
  const stub = imports.value(stubs, 'stub');

  const catalog = {
    title: literal(api.title),
    maxPageSize: String(api.maxPageSize),
    maxBodyBytes: String(api.maxBodyBytes),
    resources: schemas
      .flatMap(({ entities }) => entities)
      .map((entity) => [
        fromSchemaIndex(imports, entity, 'value', entity.names.resource),
        accessorPath(entity),
      ]),
    routines: schemas.flatMap((schema) =>
      schema.routines.map((routine) => {
        const given = routine.parameters.some(({ mode }) => mode !== 'out')
          ? 'given'
          : '';
        return [
          `${fromSchemaIndex(imports, { schema }, 'value', 'routineResources')}.${routine.name}`,
          `(${given}) => ${accessorPath({ schema, accessor: 'routines' })}.${routine.name}(${given})`,
        ];
      }),
    ),
    ping: '() => repositories.ping()',
  };
  return generatedFile('app.ts', [
    imports.toString(),
    union(
      'export type ResourceName =',
      names.length > 0 ? [...new Set(names)] : ['never'],
    ).join('\n'),
    'export type Access = AccessTo<ResourceName>;',
    'export type Authorize = (access: Access) => Verdict | Promise<Verdict>;',
    block('export interface AppOptions extends ApiOptions<ResourceName> ', [
      'repositories: Repositories;',
    ]).join('\n'),
    `/** The API as an app of its own. It does not listen yet. */
export function createApp(options: AppOptions): FastifyInstance {
  return createApi(catalogOf(options.repositories), options);
}`,
    `/** The API as part of another app: \`app.register(apiPlugin, options)\`. */
export function apiPlugin(
  app: FastifyInstance,
  options: AppOptions,
): Promise<void> {
  mount(app, catalogOf(options.repositories), options);
  return Promise.resolve();
}`,
    `/** For tests: repositories with no database, in which all but the mocks finds nothing. */
export function stubRepositories(mocks?: ${mocks}): Repositories {
  return ${stub}(mocks) as Repositories;
}`,
    [
      '/** All that the API serves. */',
      ...block(
        'export function catalogOf(repositories: Repositories): Catalog ',
        assigned('return ', catalog, ';', 1, 1),
      ),
    ].join('\n'),
  ]);
}

function serveFile(
  { provider }: Plan,
  repositoriesPath: string,
): GeneratedFile {
  const imports = new Imports('serve');
  imports.type('fastify', 'FastifyInstance');
  imports.value(repositoriesPath, 'connect');
  imports.value(repositoriesPath, 'createRepositories');
  imports.value(imports.pathTo(`${RUNTIME_FOLDER}/listen`), 'listen');
  imports.value(
    imports.pathTo(
      `${RUNTIME_FOLDER}/${TRAITS[provider].embeds ? `${provider}/open-database` : 'server-database'}`,
    ),
    'openDatabase',
  );
  imports.type(imports.pathTo('app'), 'AppOptions');
  return generatedFile('serve.ts', [
    imports.toString(),
    `/** Connects and listens, as DATABASE_URL, PORT, HOST and API_TOKEN say. */
export function serve(
  buildApp: (options: AppOptions) => FastifyInstance,
): Promise<void> {
  return listen(async (options) => {
    const database = await openDatabase();
    const db = connect(database.connection);
    const app = buildApp({ ...options, repositories: createRepositories(db) });
    return app.addHook('onClose', async () => {
      await db.destroy();
      await database.close();
    });
  });
}`,
  ]);
}
