import { generatedFile, type GeneratedFile } from '../generated-file';
import { grouped } from '../groups';
import { rootIndex, schemaIndex } from '../indexes';
import { fromSchemaIndex, type LayerContext } from '../layer-imports';
import type { Plan, SchemaPlan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, fits, indent } from '../print/layout';
import { assigned } from '../print/literals';
import { docComment, literal } from '../print/text';
import { RUNTIME_FOLDER, runtimeFiles } from '../runtime-files';
import { isVersioned, tagsOf } from '../versions/lifetimes';
import { repositoryFile } from './repository-file';
import { routinesFile } from './routines-file';

const OWN_EXPORTS = [
  `export * from './${RUNTIME_FOLDER}/errors.js';`,
  `export type * from './${RUNTIME_FOLDER}/query.js';`,
  `export type * from './${RUNTIME_FOLDER}/repository.js';`,
  `export type { Change, Saved } from './${RUNTIME_FOLDER}/shape.js';`,
  "export * from './connect.js';",
  "export * from './repositories.js';",
];

export function renderRepositories(
  plan: Plan,
  context: LayerContext,
): GeneratedFile[] {
  const { entities } = context;
  const schemas = plan.schemas.filter(
    (schema) => schema.entities.length + schema.routines.length > 0,
  );
  return [
    rootIndex(schemas, OWN_EXPORTS),
    connectFile(plan, entities),
    repositoriesFile(schemas, plan, entities),
    ...runtimeFiles('data', plan.provider),
    ...schemas.flatMap((schema) => [
      schemaIndex(schema, schema.routines.length > 0 ? ['routines'] : []),
      ...(schema.routines.length > 0
        ? [routinesFile(schema, plan, entities)]
        : []),
      ...schema.entities.map((entity) => repositoryFile(entity, plan, context)),
    ]),
  ];
}

function connectFile({ provider }: Plan, entitiesPath: string): GeneratedFile {
  const imports = new Imports('connect');
  const dialect = imports.pathTo(`${RUNTIME_FOLDER}/${provider}/dialect`);
  imports.value('kysely', 'Kysely');
  imports.type('kysely', 'KyselyConfig');
  imports.type(entitiesPath, 'Database');
  imports.type(dialect, 'Connection');
  imports.value(dialect, 'createDialect');
  return generatedFile('connect.ts', [
    imports.toString(),
    `/** Opens a pool of connections. Call \`destroy\` on the result to close it. */
export function connect(
  connection: Connection,
  options: Pick<KyselyConfig, 'log'> = {},
): Kysely<Database> {
  return new Kysely({ ...options, dialect: createDialect(connection) });
}`,
  ]);
}

function repositoriesFile(
  schemas: SchemaPlan[],
  { provider }: Plan,
  entitiesPath: string,
): GeneratedFile {
  const imports = new Imports('repositories', [
    'Repositories',
    'RepositoryContext',
    'createRepositories',
    'build',
    'context',
    'db',
    'options',
    'versions',
    'VERSIONED',
  ]);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  imports.type('kysely', 'Kysely');
  imports.type(entitiesPath, 'Database');
  for (const name of ['Context', 'assemble']) imports.value(runtime, name);
  for (const name of ['RepositoryOptions', 'UnitOfWork'])
    imports.type(runtime, name);
  imports.value(
    imports.pathTo(`${RUNTIME_FOLDER}/${provider}/engine`),
    'engine',
  );

  const members = grouped(schemas, 'readonly ', ';', (schema) => [
    ...schema.entities.flatMap((entity) => [
      ...docComment('', tagsOf(entity.lifetime)),
      `readonly ${entity.accessor}: ${fromSchemaIndex(imports, entity, 'type', entity.names.repository)};`,
    ]),
    ...(schema.routines.length > 0
      ? [
          `readonly routines: ${fromSchemaIndex(imports, { schema }, 'type', 'Routines')};`,
        ]
      : []),
  ]);
  const instances = grouped(schemas, '', ',', (schema, depth) => [
    ...schema.entities.flatMap((entity) => {
      const head = `${entity.accessor}: new ${fromSchemaIndex(imports, entity, 'value', entity.names.sqlRepository)}(`;
      return fits(`${head}context),`, depth + 2)
        ? [`${head}context),`]
        : [head, ...indent(['context,']), '),'];
    }),
    ...(schema.routines.length > 0
      ? [
          `routines: ${fromSchemaIndex(imports, { schema }, 'value', 'createRoutines')}(context),`,
        ]
      : []),
  ]);

  const versioned = schemas
    .flatMap(({ entities, routines }) => [
      ...entities.filter(isVersioned),
      ...routines.filter(({ lifetime }) => lifetime),
    ])
    .map(({ source }) => literal(source.name));
  const versions =
    versioned.length > 0 &&
    `  const versions = ${imports.value(runtime, 'Versions')}.of(db, VERSIONED);\n`;
  return generatedFile('repositories.ts', [
    imports.toString(),
    versions &&
      [
        '/** What differs by version. The database is asked which of it is there. */',
        ...assigned('const VERSIONED = ', [...new Set(versioned)], ';'),
      ].join('\n'),
    (members.length > 0
      ? block('export interface Repositories extends UnitOfWork ', members)
      : ['export type Repositories = UnitOfWork;']
    ).join('\n'),
    `/** What the constructor of a repository takes. */
export type RepositoryContext = Context<Database>;`,
    `export function createRepositories<Own extends object = object>(
  db: Kysely<Database>,
  options: RepositoryOptions<Database, Own> = {},
): Repositories & Own {
${versions || ''}  const context = new Context(db, engine, options.actor${versions ? ', versions' : ''});
  return assemble(context, build, options.extend);
}`,
    [
      'function build(',
      `  ${members.length > 0 ? '' : '_'}context: RepositoryContext,`,
      ...block(
        '): Omit<Repositories, keyof UnitOfWork> ',
        block('return ', instances, ';'),
      ),
    ].join('\n'),
  ]);
}
