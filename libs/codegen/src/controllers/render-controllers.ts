import { generatedFile, type GeneratedFile } from '../generated-file';
import { rootIndex, schemaIndex } from '../indexes';
import { fromSchemaIndex, type ImportPaths } from '../layer-imports';
import type { Entity, Plan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, list } from '../print/layout';
import { RUNTIME_FOLDER, runtimeFiles } from '../runtime-files';
import { resourceFile } from './resource-file';

export function renderControllers(
  plan: Plan,
  paths: ImportPaths,
): GeneratedFile[] {
  const schemas = plan.schemas.filter((schema) => schema.entities.length > 0);
  return [
    rootIndex(schemas, [
      "export * from './app.js';",
      "export * from './serve.js';",
    ]),
    appFile(
      schemas.flatMap(({ entities }) => entities),
      paths.repositories,
    ),
    serveFile(plan, paths.repositories),
    ...runtimeFiles('http', plan.provider),
    ...schemas.flatMap((schema) => [
      schemaIndex(schema),
      ...schema.entities.map((entity) =>
        resourceFile(entity, plan, paths.entities),
      ),
    ]),
  ];
}

function appFile(entities: Entity[], repositoriesPath: string): GeneratedFile {
  const imports = new Imports('app', ['AppOptions', 'createApp']);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  imports.type('fastify', 'FastifyInstance');
  imports.type(repositoriesPath, 'Repositories');
  imports.type(runtime, 'ApiOptions');
  imports.value(runtime, 'createApi');

  const routes = entities.flatMap((entity) => {
    const add = imports.value(
      runtime,
      entity.key.length > 0 ? 'addCrudRoutes' : 'addListRoute',
    );
    const repository = [
      'repositories',
      entity.schema.namespace?.accessor,
      entity.accessor,
    ]
      .filter(Boolean)
      .join('.');
    return list(
      `${add}(`,
      [
        'app',
        fromSchemaIndex(imports, entity, 'value', entity.names.resource),
        repository,
      ],
      ');',
      1,
    );
  });
  const factory = block(
    'export function createApp(options: AppOptions): FastifyInstance ',
    [
      ...(routes.length > 0 ? ['const { repositories } = options;'] : []),
      'const app = createApi(options);',
      ...routes,
      'return app;',
    ],
  );
  return generatedFile('app.ts', [
    imports.toString(),
    block('export interface AppOptions extends ApiOptions ', [
      'repositories: Repositories;',
    ]).join('\n'),
    [
      '/** The API, with routes for every table and view. It does not listen yet. */',
      ...factory,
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
    imports.pathTo(`${RUNTIME_FOLDER}/${provider}/open-database`),
    'openDatabase',
  );
  imports.type(imports.pathTo('app'), 'AppOptions');
  return generatedFile('serve.ts', [
    imports.toString(),
    `/** Connects and listens, as DATABASE_URL, PORT, HOST and API_TOKEN say. */
export function serve(
  buildApp: (options: AppOptions) => FastifyInstance,
): Promise<void> {
  return listen(async (token) => {
    const database = await openDatabase();
    const db = connect(database.connection);
    const repositories = createRepositories(db);
    const app = buildApp({ repositories, token, logger: { level: 'warn' } });
    return app.addHook('onClose', async () => {
      await db.destroy();
      await database.close();
    });
  });
}`,
  ]);
}
