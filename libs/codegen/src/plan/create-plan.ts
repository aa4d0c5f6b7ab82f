import { relationsOf } from '@nx-schema/analysis';
import {
  resolveGeneration,
  settingsFor,
  type Generation,
  type GenerationFile,
} from '@nx-schema/config';
import {
  CODES,
  compareText,
  groupBy,
  keyOf,
  startOf,
  warning,
  type Diagnostic,
  type Model,
  type Table,
} from '@nx-schema/model';
import { Namer } from '../naming/namer';
import { FILE_NAMES } from '../naming/reserved';
import { Scope } from '../naming/scope';
import { fileNameOf, foldCase } from '../naming/words';
import { Filter } from '../selection/filter';
import { select } from '../selection/select';
import { assignTypes } from '../types/assign-types';
import { assignLifetimes } from '../versions/lifetimes';
import { mergeVersions } from '../versions/merge-versions';
import { hideInRoutines, hideInViews } from './derived-secrets';
import { expose, withdrawIfHidden } from './exposure';
import { choicesFor, nameNamespaces } from './namespaces';
import { checkSettings } from './object-settings';
import type { Entity, Plan, SchemaPlan } from './plan';
import { planSchema, type Planning } from './plan-schema';
import { nameRelations } from './relation-names';
import { renameRelations } from './rename-relations';
import { assignRoles } from './roles';
import { isCallable, planRoutines } from './routines';

export function createPlan(
  current: Model,
  settings?: GenerationFile,
  snapshots: Record<string, Model> = {},
): Plan {
  const generation = resolveGeneration(settings);
  const warnings = ignoredOptionsOf(generation);
  const { model: whole, lifetimes } = mergeVersions(
    current,
    snapshots,
    generation.versions,
    warnings,
  );
  const model = select(whole, generation, warnings);
  const namer = new Namer(whole, generation);
  const planning = { generation, namer, warnings };
  const sources = groupBy(
    [...model.tables, ...model.views],
    ({ schema }) => schema,
  );
  const enums = groupBy(model.enums, ({ schema }) => schema);
  const callable = model.routines.filter(isCallable);
  const routines = groupBy(callable, ({ schema }) => schema);
  const folders = new Scope(FILE_NAMES);

  const plan = (name: string): SchemaPlan => {
    const { choice } = folders.claim(
      name,
      choicesFor(namer.name('schemas', [name])),
      (words) => [foldCase(fileNameOf(words))],
    );
    const folder = fileNameOf(choice);
    const route = name === model.defaultSchema ? '/api' : `/api/${folder}`;
    const schema: SchemaPlan = {
      name,
      folder,
      entities: [],
      enums: [],
      routines: planRoutines(routines.get(name) ?? [], model, route, planning),
    };
    planSchema(
      schema,
      { sources: sources.get(name) ?? [], enums: enums.get(name) ?? [], route },
      planning,
    );
    return schema;
  };
  const main = plan(model.defaultSchema);
  const others = [
    ...new Set([...sources.keys(), ...enums.keys(), ...routines.keys()]),
  ]
    .filter((name) => name !== model.defaultSchema)
    .sort(compareText)
    .map(plan);
  nameNamespaces(main, others, planning);

  const schemas = [main, ...others].filter(
    (schema) =>
      schema.entities.length + schema.enums.length + schema.routines.length > 0,
  );
  const entities = schemas.flatMap((schema) => schema.entities);
  linkEntities(model, entities, planning);
  const customExports = assignTypes(whole, schemas, planning);
  warnings.push(...namer.warnings);
  checkSettings(entities, callable, generation, warnings);
  const apiWarnings: Diagnostic[] = [];
  for (const entity of entities) {
    const own = settingsFor(entity.source, generation);
    if (!entity.readOnly)
      assignRoles(entity.source as Table, entity.properties, {
        provider: model.provider,
        generation,
        settings: own,
        warnings,
      });
    entity.hasFlatModel = own.flat === true && entity.key.length > 0;
    expose(entity, own, model.provider);
  }
  assignLifetimes(schemas, lifetimes, warnings);
  hideInViews(entities, generation, apiWarnings);
  hideInRoutines(
    schemas.flatMap((schema) => schema.routines),
    entities,
  );
  for (const entity of entities) withdrawIfHidden(entity, apiWarnings);
  return {
    provider: model.provider,
    generation,
    apiWarnings,
    customExports,
    schemas,
    enums: new Map(
      schemas
        .flatMap((schema) => schema.enums)
        .map((type) => [keyOf(type.source), type]),
    ),
    warnings,
  };
}

function ignoredOptionsOf({
  efcpt: { ignored = [], configFile = '' },
}: Generation): Diagnostic[] {
  const message = `These options mean nothing in TypeScript, and are ignored: ${ignored.join(', ')}.`;
  return ignored.length > 0
    ? [warning(CODES.optionsIgnored, message, startOf(configFile))]
    : [];
}

function linkEntities(
  model: Model,
  entities: Entity[],
  planning: Planning,
): void {
  const filter = new Filter(planning.generation.selection, 'relations');
  const byTable = new Map(
    entities
      .filter(({ isView }) => !isView)
      .map((entity) => [entity.source as Table, entity]),
  );
  for (const [table, relations] of relationsOf(model)) {
    const entity = byTable.get(table);
    if (entity)
      entity.relations = renameRelations(
        entity,
        nameRelations(entity, relations, byTable, planning.namer),
        filter,
        planning,
      );
  }
  planning.warnings.push(...filter.warnings);
}
