import type { Partition, Table } from '@nx-schema/model';
import { lookup, type Catalog } from './catalog';
import { tableColumns } from './columns';
import { constraintsOf } from './constraints';
import { flag } from '../../flag';
import { indexOf } from './indexes';
import type { RelationRow } from './rows';
import { triggerOf } from './triggers';

/** The tables among the relations, each with its partitions below it. */
export function tablesOf(relations: RelationRow[], catalog: Catalog): Table[] {
  const byId = new Map(relations.map((relation) => [relation.id, relation]));
  const partitionsOf = lookup(relations, ({ bound, parentIds }) =>
    bound === null ? undefined : parentIds?.[0],
  );
  const parentsOf = ({ parentIds }: RelationRow): RelationRow[] =>
    (parentIds ?? []).flatMap((id) => byId.get(id) ?? []);
  const lineageOf = (relation: RelationRow): string[] => [
    relation.name,
    ...parentsOf(relation).flatMap(lineageOf),
  ];

  const sharedPartsOf = (relation: RelationRow): Omit<Partition, 'bound'> => {
    const { id, schema, name, bound } = relation;
    const constraints = catalog
      .constraintsOf(id)
      .filter(({ inherited }) => bound === null || !inherited);
    const partitions = partitionsOf(id).map((partition) => ({
      ...sharedPartsOf(partition),
      bound: partition.bound ?? '',
    }));
    return {
      schema,
      name,
      ...constraintsOf(constraints, lineageOf(relation)),
      indexes: catalog
        .indexesOf(id)
        .map((index) => indexOf(index, name, catalog)),
      triggers: catalog.triggersOf(id).map(triggerOf),
      partitionKey: relation.partitionKey ?? undefined,
      partitions: relation.kind === 'p' ? partitions : undefined,
      comment: relation.comment ?? undefined,
    };
  };

  return relations
    .filter(({ kind, bound }) => 'rpf'.includes(kind) && bound === null)
    .map((relation) => {
      const inherits = parentsOf(relation).map(({ schema, name }) => ({
        schema,
        name,
      }));
      return {
        ...sharedPartsOf(relation),
        columns: tableColumns(relation.id, catalog),
        inherits: inherits.length > 0 ? inherits : undefined,
        foreign: flag(relation.kind === 'f'),
      };
    });
}
