import type { Change, ObjectPair } from '@nx-schema/analysis';
import {
  displayName,
  groupBy,
  keyOf,
  type QualifiedName,
} from '@nx-schema/model';
import { clientNamesOf } from '../client/endpoint-file';
import { valueTypeOf } from '../entities/value-type';
import type {
  Entity,
  EntityNames,
  Plan,
  Property,
  RelationPlan,
} from '../plan/plan';
import { Imports } from '../print/imports';
import { flatPartsOf } from '../repositories/flat-model';
import { layerNamesOf } from '../repositories/names';
import { pathIn, type Owner, type RuleList } from './rule-list';

/** A name that a layer exports, if it does. */
type Export = [layer: Owner[0], name: string | undefined];

const IN_REPOSITORIES: (keyof EntityNames)[] = ['repository', 'sqlRepository'];

/** Says what the things of the earlier plan have become. */
class Successors {
  readonly #pairs: Map<string, ObjectPair>;
  readonly #entities: Map<string, Entity>;

  constructor(after: Plan, pairs: ObjectPair[]) {
    this.#pairs = new Map(
      pairs.flatMap((pair) =>
        pair.family === 'relation' && pair.before
          ? [[keyOf(pair.before), pair] as const]
          : [],
      ),
    );
    this.#entities = new Map(
      after.schemas.flatMap(({ entities }) =>
        entities.map((entity) => [keyOf(entity.source), entity] as const),
      ),
    );
  }

  entity(source: QualifiedName): Entity | undefined {
    const after = this.#pairs.get(keyOf(source))?.after;
    return after && this.#entities.get(keyOf(after));
  }

  column(source: QualifiedName, name: string): string | undefined {
    return this.#pairs
      .get(keyOf(source))
      ?.parts.find(({ before }) => before?.name === name)?.after?.name;
  }

  property({ source }: Entity, { column }: Property): Property | undefined {
    const name = this.column(source, column.name);
    return this.entity(source)?.properties.find(
      (property) => property.column.name === name,
    );
  }

  relation(
    { source }: Entity,
    { relation: { kind, link }, target }: RelationPlan,
  ): RelationPlan | undefined {
    const columns = link.foreignKey.columns
      .map((name) => this.column(link.child, name))
      .join('\0');
    return this.entity(source)?.relations.find(
      (other) =>
        other.relation.kind.slice(0, 5) === kind.slice(0, 5) &&
        other.target === this.entity(target.source) &&
        other.relation.link.child === this.entity(link.child)?.source &&
        other.relation.link.foreignKey.columns.join('\0') === columns,
    );
  }
}

export function entityRules(
  before: Plan,
  after: Plan,
  pairs: ObjectPair[],
  changes: Change[],
  list: RuleList,
): void {
  const next = new Successors(after, pairs);
  const breaking = groupBy(
    changes.filter(
      ({ impacts, kind }) => impacts.length > 0 && kind !== 'renamed',
    ),
    keyOf,
  );
  for (const old of before.schemas.flatMap(({ entities }) => entities)) {
    const now = next.entity(old.source);
    const subject = displayName(old.source);
    const state = old.properties.map(({ column }) => [
      column.name,
      column.type,
    ]);
    const about = (...subjects: string[]): RuleList =>
      list.about(subjects, state);
    nameRules(old, now, about(subject));
    if (!now) continue;

    const own = breaking.get(keyOf(old.source)) ?? [];
    for (const property of old.properties) {
      const twin = next.property(old, property);
      const { name } = property.column;
      const rules = about(`${subject}.${name}`);
      rules.member(holdersOf(now), property.name, twin?.name);
      rules.member(
        [['entities', pathIn(now.schema, now.names.columns)]],
        name,
        twin?.column.name,
      );
      const notes = own.filter(
        ({ object, part }) => object === 'column' && part === name,
      );
      if (!twin || notes.length === 0) continue;
      const isRetyped =
        typeTextOf(property, before) !== typeTextOf(twin, after);
      const owners = notes.some(({ impacts }) => impacts.includes('readers'))
        ? holdersOf(now)
        : writersOf(now);
      list.about([`${subject}.${name}`], state, !isRetyped).on(owners, {
        kind: 'changeMember',
        memberName: twin.name,
        note: notes.map(({ message }) => message).join(' '),
      });
    }
    for (const { name, column, insert } of now.properties) {
      const origin = old.properties.find(
        (property) =>
          next.column(old.source, property.column.name) === column.name,
      );
      if (insert === 'required' && origin?.insert !== 'required')
        about(`${subject}.${origin?.column.name ?? column.name}`).on(
          ownersOf(now, ['insert']),
          { kind: 'addRequiredMember', memberName: name },
        );
    }
    for (const { part = '', columns = [], impacts } of own.filter((change) =>
      change.impacts.includes('writers'),
    ))
      for (const { name } of now.properties.filter(({ column }) =>
        columns.includes(column.name),
      ))
        list
          .about([`${subject}.${part}`], impacts, true)
          .on(writersOf(now), { kind: 'changeMember', memberName: name });
    derivedRules(old, now, next, about);
  }
}

function typeTextOf(property: Property, plan: Plan): string {
  return valueTypeOf(property, plan, new Imports('')).join();
}

function ownersOf(
  { schema, names, operations }: Entity,
  keys: (keyof EntityNames)[],
): Owner[] {
  const served =
    operations.length > 0
      ? keys.filter((key) => ['row', 'insert', 'update'].includes(key))
      : [];
  const paths = (chosen: (keyof EntityNames)[]): string[] =>
    [...new Set(chosen.flatMap((key) => names[key] ?? []))].map((name) =>
      pathIn(schema, name),
    );
  return [
    ...paths(keys).map((path): Owner => ['entities', path]),
    ...paths(served).map((path): Owner => ['client', path]),
  ];
}

function writersOf(entity: Entity): Owner[] {
  return ownersOf(entity, ['insert', 'update']);
}

/** The types that have an entity's properties under their own names. */
function holdersOf(entity: Entity): Owner[] {
  const { rowSchema, insertSchema, updateSchema } = entity.names;
  return [
    ...ownersOf(entity, ['row', 'fields', 'insert', 'update', 'columnNames']),
    ...[rowSchema, insertSchema, updateSchema].flatMap((name): Owner[] =>
      name ? [['entities', pathIn(entity.schema, `${name}.shape`)]] : [],
    ),
  ];
}

function nameRules(
  old: Entity,
  now: Entity | undefined,
  rules: RuleList,
): void {
  const exportsOf = (entity: Entity): Export[] => {
    const { names } = entity;
    const own = layerNamesOf(entity);
    const served = (name: string, ...needed: string[]): string | undefined =>
      entity.operations.some(
        (operation) => needed.length === 0 || needed.includes(operation),
      )
        ? name
        : undefined;
    const isDeclared = (key: keyof EntityNames): boolean =>
      key === 'relations'
        ? entity.relations.length > 0
        : key === 'brand'
          ? entity.key[0]?.override?.brand === entity
          : !/tSchema$|eSchema$/.test(key) || !entity.readOnly;
    const inEntities = (Object.keys(old.names) as (keyof EntityNames)[]).filter(
      (key) =>
        ![...IN_REPOSITORIES, 'endpoint', 'resource'].includes(key) &&
        (key !== 'fields' || old.names.fields !== old.names.row),
    );
    return [
      ...inEntities.map((key): Export => [
        'entities',
        isDeclared(key) ? names[key] : undefined,
      ]),
      ...[
        names.repository,
        names.sqlRepository,
        own.shape,
        own.map,
        entity.hasFlatModel ? own.flat : undefined,
      ].map((name): Export => ['repositories', name]),
      ['controllers', served(names.resource)],
      ...[
        served(names.insert, 'create'),
        served(names.update, 'update', 'replace'),
        ...[names.row, ...Object.values(clientNamesOf(entity))].map((name) =>
          served(name),
        ),
      ].map((name): Export => ['client', name]),
    ];
  };
  const successors = now ? exportsOf(now) : [];
  for (const [index, [layer, name]] of exportsOf(old).entries()) {
    const successor = successors[index]?.[1];
    if (name)
      rules.exported(
        layer,
        pathIn(old.schema, name),
        now && successor && pathIn(now.schema, successor),
      );
  }
  const accessorOf = ({ schema, accessor }: Entity): (string | undefined)[] => [
    schema.namespace?.accessor,
    accessor,
  ];
  rules.accessor(
    'repositories',
    'Repositories',
    accessorOf(old),
    now && accessorOf(now),
  );
  if (old.operations.length > 0)
    rules.accessor(
      'client',
      'ApiClient',
      accessorOf(old),
      now?.operations.length ? accessorOf(now) : undefined,
    );
  const tableOf = ({ schema, source }: Entity): string =>
    schema.namespace ? displayName(source) : source.name;
  rules.member([['entities', 'Database']], tableOf(old), now && tableOf(now));
}

/** Relations, finders and flat models, whose names are made from others. */
function derivedRules(
  old: Entity,
  now: Entity,
  next: Successors,
  about: (...subjects: string[]) => RuleList,
): void {
  const { shape, flat } = layerNamesOf(now);
  const inRepositories = (name: string): Owner => [
    'repositories',
    pathIn(now.schema, name),
  ];
  const subjectsOf = (
    table: QualifiedName,
    columns: string[],
    ...names: (string | undefined)[]
  ): string[] =>
    [...columns, ...names, `(${columns.join(', ')})`].flatMap((part) =>
      part ? `${displayName(table)}.${part}` : [],
    );
  for (const relation of old.relations) {
    const { child, foreignKey } = relation.relation.link;
    about(
      ...subjectsOf(child, foreignKey.columns, foreignKey.name),
      displayName(relation.target.source),
    ).member(
      [
        inRepositories(`${shape}.relations`),
        ...ownersOf(
          now,
          now.names.base ? ['relations', 'base'] : ['relations'],
        ),
      ],
      relation.name,
      next.relation(old, relation)?.name,
    );
  }
  const { uniqueConstraints = [], indexes } = old.source as Partial<
    Extract<Entity['source'], { checks: unknown }>
  >;
  for (const { name, properties } of old.finders) {
    const columns = properties.map(({ column }) => column.name);
    const twins = properties.map((property) => next.property(old, property));
    const constraint =
      uniqueConstraints.find((key) => key.columns.join() === columns.join()) ??
      indexes?.find(
        ({ keys }) =>
          keys.map(({ column }) => column).join() === columns.join(),
      );
    about(...subjectsOf(old.source, columns, constraint?.name)).member(
      [now.names.repository, now.names.sqlRepository].map(inRepositories),
      name,
      now.finders.find(
        (finder) =>
          finder.properties.length === twins.length &&
          finder.properties.every(
            (property, index) => property === twins[index],
          ),
      )?.name,
    );
  }
  if (!old.hasFlatModel || !now.hasFlatModel) return;
  const parts = flatPartsOf(now);
  for (const { name, relation, property } of flatPartsOf(old)) {
    const [link, twin] = [
      next.relation(old, relation),
      next.property(relation.target, property),
    ];
    about(
      `${displayName(relation.target.source)}.${property.column.name}`,
    ).member(
      [inRepositories(flat)],
      name,
      parts.find((part) => part.relation === link && part.property === twin)
        ?.name,
    );
  }
}
