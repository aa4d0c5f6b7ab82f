import { displayName } from '@nx-schema/model';
import type { LayerContext } from '../layer-imports';
import { qualifierOf } from '../naming/words';
import { allNamesOf } from '../plan/entity-names';
import type { Entity, Plan, Property, RelationPlan } from '../plan/plan';
import {
  after,
  memberView,
  type DeclarationView,
  type MemberView,
} from '../print/declaration';
import { Imports } from '../print/imports';
import { fitsWidth, list } from '../print/layout';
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
  ): MemberView[] => {
    const views: MemberView[] = [];
    typed.forEach(({ property, types }) => {
      const optional = isOptional(property);
      if (optional !== undefined)
        views.push(
          memberView(
            property.name,
            types,
            optional,
            property.column.comment,
            tagsOf(property.lifetime),
          ),
        );
    });
    return views;
  };
  const subject = `\`${displayName(source)}\``;
  const related = relations.map((one) => ({
    name: one.name,
    relation: one.relation,
    types: relationTypeOf(one, imports),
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
            members: related.map(({ name, types }) =>
              memberView(name, [types.join(' | ')]),
            ),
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
        wrappedValue:
          (fitsWidth(name.length + value.length + ': ,'.length, 1)
            ? ' '
            : '\n  ') + value,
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
    qualifierOf(target.schema.name),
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
  { column, isGenerated }: Property,
  members: string[],
  imports: Imports,
): MemberView {
  const name = propertyKey(column.name);
  const filled = column.identity !== undefined || column.default !== undefined;
  if (isGenerated)
    return wrapped(name, 'GeneratedAlways', [members.join(' | ')], imports);
  if (column.dataType.kind === 'json') {
    // By Kysely's convention, JSON is written as text.
    const text = withShapeOf(column, ['string']).join(' | ');
    return wrapped(
      name,
      'ColumnType',
      [members.join(' | '), filled ? `${text} | undefined` : text, text],
      imports,
    );
  }
  return filled && !column.nullable
    ? wrapped(name, 'Generated', [members.join(' | ')], imports)
    : memberView(name, members);
}

/** A member whose type is one of Kysely's, with these arguments. */
function wrapped(
  name: string,
  wrapper: string,
  types: string[],
  imports: Imports,
): MemberView {
  const open = `${imports.type('kysely', wrapper)}<`;
  const view = memberView(name, [`${open}${types.join(', ')}>`]);
  if (!fitsWidth(name.length + view.wrappedType.length + ':;'.length, 1))
    view.wrappedType = after(
      `${name}:`,
      list(`${name}: ${open}`, types, '>;', 1),
    );
  return view;
}
