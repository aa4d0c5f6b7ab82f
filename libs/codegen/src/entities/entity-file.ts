import { generatedFile, type GeneratedFile } from '../generated-file';
import type { LayerContext } from '../layer-imports';
import type { Entity, Plan } from '../plan/plan';
import { printDeclaration } from '../print/declaration';
import { block } from '../print/layout';
import { entityView } from './entity-view';

/** All the types of one table or view. templates/entities says the same in Handlebars. */
export function entityFile(
  entity: Entity,
  plan: Plan,
  context: LayerContext,
): GeneratedFile {
  const view = entityView(entity, plan, context);
  if (context.template) return context.template(entity, view);
  const { names, isView } = entity;
  const {
    imports,
    row,
    insert,
    update,
    relationTypes,
    columns,
    columnNames,
    code,
  } = view;
  const writeTypes =
    insert && update
      ? [insert, update].map(printDeclaration)
      : [names.insert, names.update].map((name) => [
          `/** A ${isView ? 'view' : 'history table'} is read-only. */`,
          `export type ${name} = never;`,
        ]);
  const sections = [
    [code.brand],
    printDeclaration(row),
    [code.class],
    ...writeTypes,
    relationTypes ? printDeclaration(relationTypes) : [],
    printDeclaration(columns),
    [
      '/** The column behind each property. */',
      ...block(
        `export const ${names.columnNames} = `,
        columnNames.map(
          ({ name, wrappedValue }) =>
            `${name}:${wrappedValue.startsWith('\n') ? `\n  ${wrappedValue.slice(1)}` : wrappedValue},`,
        ),
        ' as const;',
      ),
    ],
    [code.jsonSchemas],
    [code.zod],
  ];
  return generatedFile(`${entity.file}.ts`, [
    imports.toString(),
    ...sections.map((lines) => lines.join('\n')),
  ]);
}
