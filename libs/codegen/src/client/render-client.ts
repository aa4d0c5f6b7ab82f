import { servedSchemas } from '../controllers/render-controllers';
import { generatedFile, type GeneratedFile } from '../generated-file';
import { grouped } from '../groups';
import { rootIndex, schemaIndex } from '../indexes';
import { fromSchemaIndex, type ImportPaths } from '../layer-imports';
import type { Plan, SchemaPlan } from '../plan/plan';
import { declaration } from '../print/declaration';
import { Imports } from '../print/imports';
import { block } from '../print/layout';
import { RUNTIME_FOLDER, runtimeFiles } from '../runtime-files';
import { clientNamesOf, endpointFile } from './endpoint-file';
import { routinesFile } from './routines-file';

const OWN_EXPORTS = [
  `export { ApiError, type ClientOptions } from './${RUNTIME_FOLDER}/transport.js';`,
  "export * from './client.js';",
];

/** It takes only types from the entities, so a bundle of it holds no other package. */
export function renderClient(
  plan: Plan,
  { entities }: ImportPaths,
): GeneratedFile[] {
  const schemas = servedSchemas(plan);
  return [
    rootIndex(schemas, OWN_EXPORTS),
    clientFile(schemas),
    ...runtimeFiles('client', plan.provider),
    ...schemas.flatMap((schema) => [
      schemaIndex(schema, schema.routines.length > 0 ? ['routines'] : []),
      ...(schema.routines.length > 0
        ? [routinesFile(schema, plan, entities)]
        : []),
      ...schema.entities.map((entity) => endpointFile(entity, plan, entities)),
    ]),
  ];
}

function clientFile(schemas: SchemaPlan[]): GeneratedFile {
  const imports = new Imports('client', [
    'ApiClient',
    'createClient',
    'options',
    'send',
  ]);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  imports.type(runtime, 'ClientOptions');
  imports.value(runtime, 'transport');
  const members = grouped(schemas, 'readonly ', ';', (schema) => [
    ...schema.entities.map(
      (entity) =>
        `readonly ${entity.accessor}: ${fromSchemaIndex(imports, entity, 'type', clientNamesOf(entity).type)};`,
    ),
    ...(schema.routines.length > 0
      ? [
          `readonly routines: ${fromSchemaIndex(imports, { schema }, 'type', 'Routines')};`,
        ]
      : []),
  ]);
  const instances = grouped(schemas, '', ',', (schema) => [
    ...schema.entities.map(
      (entity) =>
        `${entity.accessor}: ${fromSchemaIndex(imports, entity, 'value', clientNamesOf(entity).factory)}(send),`,
    ),
    ...(schema.routines.length > 0
      ? [
          `routines: ${fromSchemaIndex(imports, { schema }, 'value', 'createRoutines')}(send),`,
        ]
      : []),
  ]);
  return generatedFile('client.ts', [
    imports.toString(),
    declaration('All that the API serves.', 'ApiClient', members).join('\n'),
    block(
      'export function createClient(options: ClientOptions = {}): ApiClient ',
      [
        `${members.length > 0 ? 'const send = ' : ''}transport(options);`,
        ...block('return ', instances, ';'),
      ],
    ).join('\n'),
  ]);
}
