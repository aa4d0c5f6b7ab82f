import { relationsOf } from '@nx-schema/analysis';
import type { Naming } from '@nx-schema/config';
import {
  compareText,
  groupBy,
  keyOf,
  type Diagnostic,
  type Model,
  type Table,
} from '@nx-schema/model';
import { Inflector } from '../naming/inflector';
import {
  FILE_NAMES,
  KEYWORDS,
  OBJECT_MEMBERS,
  VALUE_NAMES,
} from '../naming/reserved';
import { Scope } from '../naming/scope';
import { camelCase, kebabCase, wordsOf, type Words } from '../naming/words';
import { collision } from './collisions';
import type { Entity, Plan, SchemaPlan } from './plan';
import { planSchema } from './plan-schema';
import { nameRelations } from './relation-names';

export function createPlan(model: Model, naming: Naming = {}): Plan {
  const inflector = new Inflector(naming);
  const warnings: Diagnostic[] = [];
  const sources = groupBy(
    [...model.tables, ...model.views],
    ({ schema }) => schema,
  );
  const enums = groupBy(model.enums, ({ schema }) => schema);
  const folders = new Scope(FILE_NAMES);

  const plan = (name: string): SchemaPlan => {
    const folder = folders.take(name, choicesFor(name), kebabCase);
    const schema: SchemaPlan = { name, folder, entities: [], enums: [] };
    const route = name === model.defaultSchema ? '/api' : `/api/${folder}`;
    planSchema(
      schema,
      { sources: sources.get(name) ?? [], enums: enums.get(name) ?? [], route },
      inflector,
      warnings,
    );
    return schema;
  };
  const main = plan(model.defaultSchema);
  const others = [...new Set([...sources.keys(), ...enums.keys()])]
    .filter((name) => name !== model.defaultSchema)
    .sort(compareText)
    .map(plan);
  nameNamespaces(main, others, warnings);

  const schemas = [main, ...others].filter(
    (schema) => schema.entities.length + schema.enums.length > 0,
  );
  linkEntities(
    model,
    schemas.flatMap(({ entities }) => entities),
    inflector,
  );
  return {
    provider: model.provider,
    schemas,
    enums: new Map(
      schemas
        .flatMap((schema) => schema.enums)
        .map((type) => [keyOf(type.source), type]),
    ),
    warnings,
  };
}

function choicesFor(schema: string): [Words, Words] {
  return [wordsOf(schema), [...wordsOf(schema), 'schema']];
}

/** Namespaces stand beside the default schema's own names, which come first. */
function nameNamespaces(
  main: SchemaPlan,
  others: SchemaPlan[],
  warnings: Diagnostic[],
): void {
  const exported = main.entities.flatMap(({ names }) =>
    Object.values({ ...names }),
  );
  const exports = new Scope([
    ...KEYWORDS,
    ...VALUE_NAMES,
    ...exported,
    ...main.enums.map(({ name }) => name),
  ]);
  const accessors = new Scope([
    ...OBJECT_MEMBERS,
    'transaction',
    ...main.entities.map(({ accessor }) => accessor),
  ]);
  for (const schema of others) {
    const owner = `the schema ${schema.name}`;
    const choices = choicesFor(schema.name);
    const { choice, lostTo } = exports.claim(owner, choices, (words) => [
      camelCase(words),
    ]);
    if (lostTo) warnings.push(collision(owner, lostTo, camelCase(choice)));
    schema.namespace = {
      name: camelCase(choice),
      accessor: accessors.take(owner, choices, camelCase),
    };
  }
}

function linkEntities(
  model: Model,
  entities: Entity[],
  inflector: Inflector,
): void {
  const byTable = new Map(
    entities
      .filter(({ isView }) => !isView)
      .map((entity) => [entity.source as Table, entity]),
  );
  for (const [table, relations] of relationsOf(model)) {
    const entity = byTable.get(table);
    if (entity)
      entity.relations = nameRelations(entity, relations, byTable, inflector);
  }
}
