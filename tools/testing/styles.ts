import {
  builtInTemplates,
  type Customisation,
  type Plan,
} from '@nx-schema/codegen';
import type { GenerationFile } from '@nx-schema/config';
import { templatesOf, type RunningCode } from './generated-code';

const schemas = { jsonSchema: true, zod: true };

/** Every style, and a house style made of templates. */
export const STYLES: [string, GenerationFile, Customisation][] = [
  ['interfaces', { entities: schemas }, {}],
  [
    'classes',
    {
      entities: { style: 'class', ...schemas },
      naming: { useDatabaseNames: true },
    },
    {},
  ],
  [
    'view models',
    {
      entities: { style: 'viewModel', zod: true },
      types: { brandedKeys: true, sql: { '*time*': 'Date', date: 'Date' } },
    },
    {},
  ],
  [
    'a custom template',
    { entities: { zod: true } },
    {
      templates: templatesOf({
        'entities/partials/member.hbs':
          'readonly {{name}}{{#if optional}}?{{/if}}: {{type}};\n',
        'repositories/partials/constructor.hbs': `${builtInTemplates().find(({ name }) => name.endsWith('constructor.hbs'))!.text}
readonly label = {{literal table.name}};\n`,
      }),
    },
  ],
];

/** Reads and writes the first row of every table and view, and follows each relation. It gives the number that it wrote. */
export async function exerciseRepositories(
  plan: Plan,
  { modules, repositories, request }: RunningCode,
) {
  let written = 0;
  for (const {
    schema,
    accessor,
    names,
    key,
    relations,
    readOnly,
    route,
    operations,
  } of plan.schemas.flatMap(({ entities }) => entities)) {
    const { namespace } = schema;
    const exports = namespace
      ? modules.entities[namespace.name]
      : modules.entities;
    const repository = (
      namespace ? repositories[namespace.accessor] : repositories
    )[accessor];
    const valuesOf = (row: any) => (row.toJSON ? row.toJSON() : { ...row });
    const { items } = await repository.list({ pageSize: 1 });
    if (operations.includes('list'))
      expect([route, (await request('GET', encodeURI(route))).status]).toEqual([
        route,
        200,
      ]);
    for (const row of items) {
      if (names.base) expect(row).toBeInstanceOf(exports[names.row]);
      if (names.rowSchema)
        expect([
          names.row,
          exports[names.rowSchema].safeParse(valuesOf(row)).error,
        ]).toEqual([names.row, undefined]);
      if (key.length === 0 || readOnly) continue;

      const whole = await repository.findByKey(row, {
        include: Object.fromEntries(relations.map(({ name }) => [name, true])),
      });
      for (const { name, relation } of relations)
        if (relation.kind === 'parent' && !relation.optional)
          expect(whole[name]).toBeTruthy();
        else
          expect(Array.isArray(whole[name])).toBe(
            relation.kind === 'children' || relation.kind === 'many-to-many',
          );
      expect(valuesOf(await repository.update(row, row))).toEqual(
        valuesOf(row),
      );
      written++;
    }
  }
  return written;
}
