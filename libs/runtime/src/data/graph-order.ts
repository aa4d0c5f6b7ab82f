import type { Values } from './engine.js';
import { InvalidInputError } from './errors.js';
import type { Edge, Node } from './graph.js';
import type { RelationMap } from './map.js';

/** The nodes, each after those that it refers to: by nesting, or by the values that it was given. */
export function parentsFirst(nodes: Node[]): Node[] {
  const idOf = (values: Values, properties: string[]): string =>
    JSON.stringify(properties.map((property) => values[property]));
  const indexes = new Map<RelationMap, Map<string, Node>>();
  const referredBy = ({ table, values }: Node): Node[] =>
    Object.values(table.map.relations ?? {}).flatMap((relation) => {
      const own = Object.keys(relation.on);
      if (
        relation.kind !== 'parent' ||
        own.some((property) => (values[property] ?? null) === null)
      )
        return [];
      const index =
        indexes.get(relation) ??
        new Map(
          nodes
            .filter((node) => node.table.declared === relation.target())
            .map((node) => [
              idOf(node.values, Object.values(relation.on)),
              node,
            ]),
        );
      indexes.set(relation, index);
      return index.get(idOf(values, own)) ?? [];
    });
  const canWait = ({ table }: Node, { pairs }: Edge): boolean =>
    pairs.some(([own]) => table.column(own).nullable);

  const needs = new Map(
    nodes.map((node) => [
      node,
      new Set([
        ...node.parents.map(({ parent }) => parent),
        ...referredBy(node),
      ]),
    ]),
  );
  const waiters = new Map(nodes.map((node): [Node, Node[]] => [node, []]));
  for (const [node, parents] of needs) {
    parents.delete(node);
    for (const parent of parents) waiters.get(parent)?.push(node);
  }

  const ordered = new Set(nodes.filter((node) => needs.get(node)?.size === 0));
  const queue = [...ordered];
  for (let next = 0; ordered.size < nodes.length; next++) {
    if (next === queue.length) {
      // A cycle. It is broken at a row that exists already, or whose keys can be filled in later.
      const left = nodes.filter((node) => !ordered.has(node));
      const free = left.find(
        (node) =>
          node.state !== 'added' ||
          node.parents.every(
            (edge) =>
              ordered.has(edge.parent) ||
              edge.parent.state !== 'added' ||
              canWait(node, edge),
          ),
      );
      if (!free)
        throw new InvalidInputError(
          'The new rows need each other first, and none of their keys can be null.',
        );
      ordered.add(free);
      queue.push(free);
    }
    const done = queue[next];
    for (const waiter of (done && waiters.get(done)) ?? []) {
      const parents = needs.get(waiter);
      if (
        done &&
        parents?.delete(done) &&
        parents.size === 0 &&
        !ordered.has(waiter)
      ) {
        ordered.add(waiter);
        queue.push(waiter);
      }
    }
  }
  return queue;
}
