import { displayName } from '@nx-schema/model';
import { generatedFile, type GeneratedFile } from '../generated-file';
import { fromEntities, type LayerContext } from '../layer-imports';
import type { Entity, Plan, Property } from '../plan/plan';
import { Imports } from '../print/imports';
import { block } from '../print/layout';
import { assigned, byName, flagged, type Entries } from '../print/literals';
import { literal } from '../print/text';
import { RUNTIME_FOLDER } from '../runtime-files';
import { fieldCode, titleOf } from './field';

/** Which requests may set a property. Nothing where all may. */
export function writeOf({
  insert,
  update,
  isReadOnly,
}: Property): 'never' | 'create' | 'update' | undefined {
  if (isReadOnly || (insert === 'never' && !update)) return 'never';
  return insert === 'never' ? 'update' : update ? undefined : 'create';
}

/** The parts of a resource's file, for the built-in renderer and for templates alike. */
interface ResourceView {
  imports: Imports;
  type: string;
  /** Each is an entry of the object, with its comma. */
  settings: { name: string; code: string }[];
  fields: { name: string; code: string }[];
}

/** One table's path and operations, and what each of its fields accepts. templates/controllers says the same in Handlebars. */
export function resourceFile(
  entity: Entity,
  plan: Plan,
  context: LayerContext,
): GeneratedFile {
  const view = resourceView(entity, plan, context.entities);
  if (context.template) return context.template(entity, view);
  const linesOf = (entries: ResourceView['fields']): string[] =>
    entries.flatMap(({ code }) => code.split('\n'));
  return generatedFile(`${entity.file}.ts`, [
    view.imports.toString(),
    block(
      `export const ${entity.names.resource}: ${view.type} = `,
      [
        ...linesOf(view.settings),
        ...block('fields: ', linesOf(view.fields), ','),
      ],
      ';',
    ).join('\n'),
  ]);
}

function resourceView(
  entity: Entity,
  plan: Plan,
  entitiesPath: string,
): ResourceView {
  const { names, key, route, properties, operations, source, schema } = entity;
  const imports = new Imports(entity.file, [names.resource]);
  const row = fromEntities(imports, entitiesPath, schema, 'type', names.fields);
  const writes = operations.some((operation) =>
    ['create', 'replace', 'update'].includes(operation),
  );
  const token = properties.find(({ role }) => role === 'token');
  const entriesOf = (entries: Entries, depth: number): ResourceView['fields'] =>
    Object.entries(entries).flatMap(([name, value]) =>
      value
        ? { name, code: assigned(`${name}: `, value, ',', depth).join('\n') }
        : [],
    );
  const settings = {
    name: literal(displayName(source)),
    title: literal(titleOf(schema.namespace, names.row)),
    description:
      source.comment === undefined ? undefined : literal(source.comment),
    path: literal(route),
    operations: operations.map(literal),
    key: key.length > 0 && key.map(({ name }) => literal(name)),
    token: token && literal(token.name),
  };
  const fields = byName(properties, (property) => {
    const write = writeOf(property);
    const { description, ...field } = fieldCode(
      property,
      plan,
      imports,
      entitiesPath,
    );
    return {
      ...field,
      required: flagged(
        writes && property.insert === 'required' && write !== 'never',
      ),
      write: writes && write && literal(write),
      hidden: flagged(property.isHidden),
      description,
    };
  });
  return {
    imports,
    type: `${imports.type(imports.pathTo(`${RUNTIME_FOLDER}/index`), 'Resource')}<${row}>`,
    settings: entriesOf(settings, 1),
    fields: entriesOf(fields, 2),
  };
}
