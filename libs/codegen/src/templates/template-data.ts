import { valueTypeOf } from '../entities/value-type';
import { fromEntities } from '../layer-imports';
import type { Entity, Plan, SchemaPlan } from '../plan/plan';
import type { Imports } from '../print/imports';

/** Where a template's output goes. */
export interface Place {
  plan: Plan;
  imports: Imports;
  /** Absent in the entities themselves. */
  entitiesPath?: string;
}

/** The model leaves out what an object lacks, and to ask for that is no mistake. */
function open<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  return new Proxy(value, {
    has: () => true,
    get: (target, key): unknown => open(Reflect.get(target, key)),
  });
}

/** What every template of a table sees. A type is imported when a template reads it. */
export function tableData(
  entity: Entity,
  { plan, imports, entitiesPath }: Place,
): object {
  const { source, schema, names, file, key } = entity;
  const typeOf = (of: Entity, name: string): string =>
    entitiesPath === undefined
      ? imports.sibling(of.file, name)
      : fromEntities(imports, entitiesPath, of.schema, 'type', name);
  const properties = entity.properties.map((property) => ({
    name: property.name,
    column: open(property.column),
    comment: property.column.comment,
    nullable: property.column.nullable,
    isKey: key.includes(property),
    isHidden: property.isHidden === true,
    insert: property.insert,
    update: property.update,
    get type(): string {
      return valueTypeOf(property, plan, imports, entitiesPath).join(' | ');
    },
  }));
  return {
    table: open(source),
    namespace: schema.namespace?.name,
    names: { base: undefined, brand: undefined, ...names },
    file,
    accessor: entity.accessor,
    route: entity.route,
    isView: entity.isView,
    isReadOnly: entity.readOnly,
    properties,
    key: key.map(({ name }) =>
      properties.find((property) => property.name === name),
    ),
    relations: entity.relations.map(({ name, relation, target }) => ({
      name,
      kind: relation.kind,
      target: open(target.source),
      get type(): string {
        return typeOf(target, target.names.row);
      },
    })),
    types: Object.defineProperties(
      {},
      Object.fromEntries(
        (['row', 'fields', 'insert', 'update'] as const).map((name) => [
          name,
          { enumerable: true, get: () => typeOf(entity, names[name]) },
        ]),
      ),
    ),
  };
}

export function schemaData(
  { name, folder, namespace, entities, enums }: SchemaPlan,
  place: Place,
): object {
  return {
    name,
    folder,
    namespace: namespace?.name,
    tables: entities.map((entity) => tableData(entity, place)),
    enums: enums.map((type) => ({
      name: type.name,
      values: type.source.values,
    })),
  };
}
