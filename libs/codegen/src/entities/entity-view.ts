import { displayName } from '@nx-schema/model';
import type { LayerContext } from '../layer-imports';
import { pascalCase, wordsOf } from '../naming/words';
import { allNamesOf } from '../plan/entity-names';
import type { Entity, Plan, Property, RelationPlan } from '../plan/plan';
import {
  after,
  memberView,
  type DeclarationView,
  type MemberView,
} from '../print/declaration';
import { Imports } from '../print/imports';
import { fits, list } from '../print/layout';
import { literal, propertyKey } from '../print/text';
import { CUSTOM_TYPES } from '../types/names';
import { tagsOf } from '../versions/lifetimes';
import { classOf } from './class-style';
import { jsonSchemasOf } from './json-schemas';
import {
  elementTypeOf,
  unconverted,
  valueTypeOf,
  withShapeOf,
} from './value-type';
import { zodSchemasOf } from './zod-schemas';

/** The parts of an entity's file, for the built-in renderer and for templates alike. */
export interface EntityView {
  imports: Imports;
  row: DeclarationView;
  /** Absent where it is read-only. */
  insert?: DeclarationView;
  update?: DeclarationView;
  relationTypes?: DeclarationView;
  columns: DeclarationView;
  columnNames: { name: string; wrappedValue: string }[];
  /** Whole declarations. Each is empty unless a setting asks for it. */
  code: Record<'brand' | 'class' | 'jsonSchemas' | 'zod', string>;
}

export function entityView(
  entity: Entity,
  plan: Plan,
  context: LayerContext,
): EntityView {
  const { source, names, properties, readOnly, relations } = entity;
  const imports = new Imports(entity.file, allNamesOf(names));
  const typed = properties.map((property) => ({
    property,
    types: valueTypeOf(property, plan, imports),
  }));
  const members = (
    isOptional: (property: Property) => boolean | undefined,
  ): MemberView[] =>
    typed
      .filter(({ property }) => isOptional(property) !== undefined)
      .map(({ property, types }) =>
        memberView(
          property.name,
          types,
          isOptional(property),
          property.column.comment,
          tagsOf(property.lifetime),
        ),
      );
  const subject = `\`${displayName(source)}\``;
  const related = relations.map((relation) => ({
    ...relation,
    types: relationTypeOf(relation, imports),
  }));

  return {
    imports,
    row: {
      name: names.fields,
      comment: source.comment ?? `A row of ${subject}.`,
      tags: tagsOf(entity.lifetime),
      members: members(({ lifetime }) => lifetime !== undefined),
    },
    insert: readOnly
      ? undefined
      : {
          name: names.insert,
          comment: `A new row for ${subject}.`,
          members: members(({ insert }) =>
            insert === 'never' ? undefined : insert === 'optional',
          ),
        },
    update: readOnly
      ? undefined
      : {
          name: names.update,
          comment: `Changes to a row of ${subject}.`,
          members: members(({ update }) => update || undefined),
        },
    relationTypes:
      related.length > 0
        ? {
            name: names.relations,
            comment: 'The rows that foreign keys tie to it.',
            members: related.map(({ name, types }) => ({
              name,
              comment: undefined,
              optional: false,
              type: types.join(' | '),
              wrappedType: ` ${types.join(' | ')}`,
            })),
          }
        : undefined,
    columns: {
      name: names.columns,
      comment: `${subject} as Kysely sees it.`,
      members: typed.map(({ property, types }) =>
        kyselyColumnOf(
          property,
          property.override?.conversion
            ? valueTypeOf(unconverted(property), plan, imports)
            : types,
          imports,
        ),
      ),
    },
    columnNames: properties.map(({ name, column }) => {
      const value = literal(column.name);
      return {
        name,
        wrappedValue: (fits(`${name}: ${value},`, 1) ? ' ' : '\n  ') + value,
      };
    }),
    code: {
      brand: brandOf(entity, plan, imports),
      class: classOf(entity, { typed, related }, plan, imports, context),
      jsonSchemas: jsonSchemasOf(entity, plan),
      zod: zodSchemasOf(entity, plan, imports),
    },
  };
}

function relationTypeOf(
  { relation, target }: RelationPlan,
  imports: Imports,
): string[] {
  const type = imports.sibling(
    target.file,
    target.names.row,
    pascalCase(wordsOf(target.schema.name)),
  );
  if (relation.kind === 'children' || relation.kind === 'many-to-many')
    return [`${type}[]`];
  return relation.kind === 'parent' && !relation.optional
    ? [type]
    : [type, 'null'];
}

function brandOf(entity: Entity, plan: Plan, imports: Imports): string {
  const [key] = entity.key;
  if (key?.override?.brand !== entity) return '';
  const value = elementTypeOf(
    { ...key, override: { ...key.override, brand: undefined } },
    plan,
    imports,
  );
  return list(
    `export type ${entity.names.brand ?? ''} = ${imports.sibling(CUSTOM_TYPES.file, 'Brand')}<`,
    [value.join(' | '), literal(displayName(entity.source))],
    '>;',
  ).join('\n');
}

function kyselyColumnOf(
  property: Property,
  members: string[],
  imports: Imports,
): MemberView {
  const { column, isGenerated } = property;
  const name = propertyKey(column.name);
  const filled = column.identity !== undefined || column.default !== undefined;
  const wrapped = (wrapper: string, ...types: string[]): MemberView => {
    const open = `${imports.type('kysely', wrapper)}<`;
    const type = `${open}${types.join(', ')}>`;
    return {
      name,
      comment: undefined,
      tags: undefined,
      optional: false,
      type,
      wrappedType: fits(`${name}: ${type};`, 1)
        ? ` ${type}`
        : after(`${name}:`, list(`${name}: ${open}`, types, '>;', 1)),
    };
  };
  if (isGenerated) return wrapped('GeneratedAlways', members.join(' | '));
  if (column.dataType.kind === 'json') {
    // By Kysely's convention, JSON is written as text.
    const text = withShapeOf(column, ['string']).join(' | ');
    return wrapped(
      'ColumnType',
      members.join(' | '),
      filled ? `${text} | undefined` : text,
      text,
    );
  }
  return filled && !column.nullable
    ? wrapped('Generated', members.join(' | '))
    : memberView(name, members);
}
