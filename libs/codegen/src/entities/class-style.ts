import { EXTENSION_FOLDER } from '@nx-schema/config';
import type { Table } from '@nx-schema/model';
import type { LayerContext } from '../layer-imports';
import type { Entity, Plan, Property, RelationPlan } from '../plan/plan';
import { memberLines, memberView } from '../print/declaration';
import type { Imports } from '../print/imports';
import { block, fits, indent, list, spaced } from '../print/layout';
import { docComment, literal } from '../print/text';
import { RUNTIME_FOLDER } from '../runtime-files';
import { tagsOf } from '../versions/lifetimes';

interface Members {
  typed: { property: Property; types: string[] }[];
  related: (Pick<RelationPlan, 'name' | 'relation'> & { types: string[] })[];
}

/** The user's file for an entity, as a generated file would name it. */
export function extensionOf({ file }: Entity): string {
  return `../${EXTENSION_FOLDER}/${file}`;
}

/** The base class, and the entity's own unless the user has written that. */
export function classOf(
  entity: Entity,
  members: Members,
  { generation }: Plan,
  imports: Imports,
  { extended }: LayerContext,
): string {
  const { base, row } = entity.names;
  if (!base) return '';
  const own = extended.has(entity.file)
    ? [
        `export type { ${imports.adopt(imports.pathTo(extensionOf(entity)), row)} };`,
      ]
    : [
        ...docComment(
          `To add to it, export a class of this name from src/${EXTENSION_FOLDER}/${entity.file}.ts.`,
        ),
        `export class ${row} extends ${base} {}`,
      ];
  const lines =
    generation.entities.style === 'class'
      ? plainClass(entity, members)
      : viewModel(entity, members, imports);
  return spaced([lines, own]).join('\n');
}

function plainClass(
  { names: { base = '', fields } }: Entity,
  { typed }: Members,
): string[] {
  if (typed.length === 0) return [`export class ${base} {}`];
  return block(
    `export class ${base} implements ${fields} `,
    spaced([
      typed.flatMap(({ property: { name, column, lifetime }, types }) =>
        memberLines(
          memberView(name, types, false, column.comment, tagsOf(lifetime)),
        ),
      ),
      block(
        `constructor(row: ${fields}) `,
        typed.map(({ property: { name } }) => `this.${name} = row.${name};`),
      ),
    ]),
  );
}

function viewModel(
  entity: Entity,
  { typed, related }: Members,
  imports: Imports,
): string[] {
  const { names, key, readOnly, source } = entity;
  const accessors = (
    name: string,
    type: string,
    read: string,
    write: string | false,
    comment?: string,
  ): string[] => [
    ...docComment(comment),
    ...block(`get ${name}(): ${type} `, [
      `return this.${read}(${literal(name)});`,
    ]),
    ...(write
      ? [
          ...list(`set ${name}(`, [`value: ${type}`], ') {', 1),
          `  this.${write}(${literal(name)}, value);`,
          '}',
        ]
      : []),
  ];
  // A parent gives its key when both are saved together.
  const filled = readOnly
    ? []
    : typed
        .map(({ property }) => property)
        .filter(
          ({ column, insert }) =>
            insert === 'required' &&
            (source as Table).foreignKeys.some(({ columns }) =>
              columns.includes(column.name),
            ),
        );
  const draft =
    filled.length > 0
      ? `${imports.sibling(`${RUNTIME_FOLDER}/view-model`, 'Draft')}<${names.insert}, ${filled.map(({ name }) => literal(name)).join(' | ')}>`
      : names.insert;
  const shared = related.filter(
    ({ relation }) =>
      relation.kind === 'parent' || relation.kind === 'many-to-many',
  );
  const parent = imports.value(
    imports.pathTo(`${RUNTIME_FOLDER}/view-model`),
    'ViewModel',
  );
  const head = list(
    `export class ${names.base ?? ''} extends ${parent}<`,
    [names.fields, draft],
    '> {',
  );
  const body = spaced([
    ...typed.map(({ property, types }) => {
      const type = types.join(' | ');
      const shown = fits(`get ${property.name}(): ${type} {`, 1)
        ? type
        : `${names.fields}[${literal(property.name)}]`;
      return accessors(
        property.name,
        shown,
        '$get',
        property.update && !key.includes(property) && '$set',
        property.column.comment,
      );
    }),
    ...related.map(({ name, types }) =>
      types[0]?.endsWith('[]')
        ? accessors(name, types.join(''), '$many', '$relate')
        : accessors(
            name,
            [...types, 'undefined'].join(' | '),
            '$one',
            '$relate',
          ),
    ),
    shared.length > 0
      ? block(
          'protected override $shared(): string[] ',
          list(
            'return [',
            shared.map(({ name }) => literal(name)),
            '];',
            2,
          ),
        )
      : [],
  ]);
  return [...head, ...indent(body), '}'];
}

/** What `nx g extend` writes for the user to fill. */
export function extensionFile({ names, file }: Entity): {
  path: string;
  content: string;
} {
  const { row, base = '' } = names;
  return {
    path: `${EXTENSION_FOLDER}/${file}.ts`,
    content: `import { ${base} } from ${literal(`../../generated/${file}.js`)};

/** This file is yours. The repositories give each whole row as an instance of this class. */
export class ${row} extends ${base} {}
`,
  };
}
