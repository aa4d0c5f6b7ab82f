import { generatedFile, type GeneratedFile } from '../generated-file';
import type { LayerContext } from '../layer-imports';
import type { Entity, Plan } from '../plan/plan';
import { printDeclaration } from '../print/declaration';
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
  const readOnly = (name: string): string =>
    `/** A ${isView ? 'view' : 'history table'} is read-only. */\nexport type ${name} = never;`;
  const entries = columnNames.map(
    ({ name, wrappedValue }) =>
      `  ${name}:${wrappedValue.startsWith('\n') ? `\n  ${wrappedValue.slice(1)}` : wrappedValue},\n`,
  );
  return generatedFile(`${entity.file}.ts`, [
    imports.toString(),
    code.brand,
    printDeclaration(row),
    code.class,
    insert ? printDeclaration(insert) : readOnly(names.insert),
    update ? printDeclaration(update) : readOnly(names.update),
    relationTypes && printDeclaration(relationTypes),
    printDeclaration(columns),
    `/** The column behind each property. */
export const ${names.columnNames} = {${entries.length > 0 ? '\n' : ''}${entries.join('')}} as const;`,
    code.jsonSchemas,
    code.zod,
  ]);
}
