import {
  objectSchemaOf,
  type Field,
  type JsonSchema,
} from '@nx-schema/runtime';
import { fieldOf } from '../controllers/field';
import type { Entity, Plan, Property } from '../plan/plan';
import { assigned, expressionOf } from '../print/literals';

/** The properties of each of an entity's types, with whether they must be given. */
export function variantsOf({
  properties,
  readOnly,
}: Entity): ['row' | 'insert' | 'update', Map<Property, boolean>][] {
  const row = new Map(
    properties.map((property) => [property, !property.lifetime]),
  );
  if (readOnly) return [['row', row]];
  const insertable = properties.filter(({ insert }) => insert !== 'never');
  return [
    ['row', row],
    [
      'insert',
      new Map(
        insertable.map((property) => [
          property,
          property.insert === 'required',
        ]),
      ),
    ],
    [
      'update',
      new Map(
        properties
          .filter(({ update }) => update)
          .map((property) => [property, false]),
      ),
    ],
  ];
}

/** They describe JSON, and so the default types, whatever the config converts them to. */
export function jsonSchemasOf(entity: Entity, plan: Plan): string {
  const { jsonSchemas } = entity.names;
  if (!jsonSchemas) return '';
  const schemas = variantsOf(entity).map(
    ([variant, properties]): [string, JsonSchema] => {
      const fields = [...properties].map(
        ([{ name, column }, isRequired]): [string, Field] => [
          name,
          { ...fieldOf(column, plan), required: isRequired || undefined },
        ],
      );
      return [
        variant,
        objectSchemaOf(fields, (_name, { required = false }) => required),
      ];
    },
  );
  return [
    '/** JSON Schemas of the rows as JSON carries them. */',
    ...assigned(
      `export const ${jsonSchemas} = `,
      expressionOf(Object.fromEntries(schemas)),
      ' as const;',
      0,
      1,
    ),
  ].join('\n');
}
