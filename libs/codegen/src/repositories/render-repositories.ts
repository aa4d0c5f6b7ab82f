import { generatedFile, type GeneratedFile } from '../generated-file';
import { rootIndex, schemaIndex } from '../indexes';
import { fromSchemaIndex, type ImportPaths } from '../layer-imports';
import type { Entity, Plan, SchemaPlan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, fits, indent } from '../print/layout';
import { RUNTIME_FOLDER, runtimeFiles } from '../runtime-files';
import { repositoryFile } from './repository-file';

const RUNTIME_EXPORTS = [
  `export * from './${RUNTIME_FOLDER}/errors.js';`,
  `export type * from './${RUNTIME_FOLDER}/query.js';`,
  "export * from './connect.js';",
  "export * from './repositories.js';",
];

export function renderRepositories(
  plan: Plan,
  { entities }: Pick<ImportPaths, 'entities'>,
): GeneratedFile[] {
  const schemas = plan.schemas.filter((schema) => schema.entities.length > 0);
  return [
    rootIndex(schemas, RUNTIME_EXPORTS),
    connectFile(plan, entities),
    repositoriesFile(schemas, entities),
    ...runtimeFiles('data', plan.provider),
    ...schemas.flatMap((schema) => [
      schemaIndex(schema),
      ...schema.entities.map((entity) => repositoryFile(entity, entities)),
    ]),
  ];
}

function connectFile({ provider }: Plan, entitiesPath: string): GeneratedFile {
  const imports = new Imports('connect');
  const dialect = imports.pathTo(`${RUNTIME_FOLDER}/${provider}/dialect`);
  imports.value('kysely', 'Kysely');
  imports.type(entitiesPath, 'Database');
  imports.type(dialect, 'Connection');
  imports.value(dialect, 'createDialect');
  return generatedFile('connect.ts', [
    imports.toString(),
    `/** Opens a pool of connections. Call \`destroy\` on the result to close it. */
export function connect(connection: Connection): Kysely<Database> {
  return new Kysely<Database>({ dialect: createDialect(connection) });
}`,
  ]);
}

function repositoriesFile(
  schemas: SchemaPlan[],
  entitiesPath: string,
): GeneratedFile {
  const imports = new Imports('repositories', [
    'Repositories',
    'createRepositories',
  ]);
  imports.type('kysely', 'Kysely');
  imports.type(entitiesPath, 'Database');
  imports.value(imports.pathTo(`${RUNTIME_FOLDER}/index`), 'inTransaction');

  const classOf = (entity: Entity): string =>
    fromSchemaIndex(imports, entity, 'value', entity.names.repository);
  const grouped = (
    modifier: string,
    end: string,
    linesFor: (entity: Entity, depth: number) => string[],
  ): string[] =>
    schemas.flatMap(({ namespace, entities }) => {
      const lines = entities.flatMap((entity) =>
        linesFor(entity, namespace ? 1 : 0),
      );
      return namespace
        ? block(`${modifier}${namespace.accessor}: `, lines, end)
        : lines;
    });

  const members = grouped('readonly ', ';', (entity) => [
    `readonly ${entity.accessor}: ${classOf(entity)};`,
  ]);
  const instances = grouped('', ',', (entity, depth) => {
    const [key, value] = [`${entity.accessor}:`, `new ${classOf(entity)}(db),`];
    return fits(`${key} ${value}`, depth + 2)
      ? [`${key} ${value}`]
      : [key, ...indent([value])];
  });

  const type = block('export interface Repositories ', [
    ...members,
    '/** Commits if `work` resolves, and rolls back if it rejects. It can nest. */',
    'transaction<T>(work: (repositories: Repositories) => Promise<T>): Promise<T>;',
  ]);
  const factory = block(
    'export function createRepositories(db: Kysely<Database>): Repositories ',
    block(
      'return ',
      [
        ...instances,
        'transaction: (work) =>',
        '  inTransaction(db, (inner) => work(createRepositories(inner))),',
      ],
      ';',
    ),
  );
  return generatedFile('repositories.ts', [
    imports.toString(),
    type.join('\n'),
    factory.join('\n'),
  ]);
}
