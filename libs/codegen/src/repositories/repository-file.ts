import { generatedFile, type GeneratedFile } from '../generated-file';
import type { LayerContext } from '../layer-imports';
import type { Entity, Plan } from '../plan/plan';
import { block, indent, spaced } from '../print/layout';
import { docComment } from '../print/text';
import { repositoryView } from './repository-view';

/** One table's types, its map, and its repository. templates/repositories says the same in Handlebars. */
export function repositoryFile(
  entity: Entity,
  plan: Plan,
  context: LayerContext,
): GeneratedFile {
  const view = repositoryView(entity, plan, context);
  if (context.template) return context.template(entity, view);
  const { repository, sqlRepository } = entity.names;
  const { imports, flat, finders, code } = view;
  const members = [
    ...(flat
      ? ['/** Each row with the columns of its parents. */', flat.member]
      : []),
    ...finders.flatMap(({ signature }) => signature.split('\n')),
  ];
  const contract = [
    ...docComment(view.comment),
    ...(members.length > 0
      ? block(
          `export interface ${repository} extends ${view.contract} `,
          members,
        )
      : [`export type ${repository} =${view.wrappedContract};`]),
  ];
  const implementation = [
    `export class ${sqlRepository}`,
    ...indent([`extends ${view.implementation}`, `implements ${repository}`]),
    '{',
    ...indent(
      spaced([
        flat ? [flat.member] : [],
        block(`constructor(context: ${view.contextType}) `, [
          `super(context, ${view.mapName});`,
          ...(flat?.setUp.split('\n') ?? []),
        ]),
        ...finders.map(({ method }) => method.split('\n')),
      ]),
    ),
    '}',
  ];
  return generatedFile(`${entity.file}.ts`, [
    imports.toString(),
    code.shape,
    code.map,
    code.flat,
    contract.join('\n'),
    implementation.join('\n'),
  ]);
}
