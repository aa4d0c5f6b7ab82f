import type { Context } from './context.js';
import type { Values } from './engine.js';
import { InvalidInputError } from './errors.js';
import type { RelationMap, TableMap } from './map.js';
import type { Table } from './table.js';

const MARKS = ['$state', '$link', '$while'];

const STATES = ['added', 'modified', 'deleted', 'unchanged'] as const;

/** One object of a graph, however often it appears there. */
export interface Node {
  table: Table;
  state: (typeof STATES)[number];
  /** Its own properties, without its marks and its relations. */
  values: Values;
  parents: Edge[];
  related: Map<string, Node | Node[] | null>;
  /** It stands for a row of a junction, which the graph only implies. */
  isLink?: true;
  /** The row is left alone unless it still has these values. */
  condition?: Values | undefined;
}

/** A foreign key from one node to another. */
export interface Edge {
  parent: Node;
  /** The child's properties, each with the parent's. */
  pairs: [string, string][];
  /** The child names the parent, rather than the parent listing it. */
  isChosen: boolean;
}

/** The nodes of these graphs, with one more for each many-to-many link that changes. */
export function readGraph(
  context: Context,
  graphs: readonly [TableMap, unknown][],
): { byObject: ReadonlyMap<unknown, Node>; nodes: Node[] } {
  const nodes = new Map<object, Node>();
  const links: Node[] = [];
  const nodeOf = (object: unknown, owner: Table): Node => {
    if (typeof object !== 'object' || object === null || Array.isArray(object))
      throw new InvalidInputError(
        `A row of ${owner.map.name} must be an object.`,
      );
    const { $state = 'unchanged' } = object as Values;
    const state = STATES.find((known) => known === $state);
    if (!state)
      throw new InvalidInputError(`"$state" is one of ${STATES.join(', ')}.`);
    const node: Node = nodes.get(object) ?? {
      table: owner,
      state,
      values: {},
      parents: [],
      related: new Map(),
      condition: (object as { $while?: Values }).$while,
    };
    nodes.set(object, node);
    return node;
  };

  const relate = (
    node: Node,
    { kind, target, on, junction, onward = {} }: RelationMap,
    item: unknown,
  ): Node => {
    const other = nodeOf(item, context.table(target()));
    const reversed = Object.entries(on).map(
      ([own, theirs]): [string, string] => [theirs, own],
    );
    if (kind === 'parent')
      node.parents.push({
        parent: other,
        pairs: Object.entries(on),
        isChosen: true,
      });
    else if (!junction)
      other.parents.push({ parent: node, pairs: reversed, isChosen: false });
    else {
      const states = [node.state, other.state];
      const implied = states.includes('deleted')
        ? 'deleted'
        : states.includes('added')
          ? 'added'
          : undefined;
      const { $link: state = implied } = item as {
        $link?: 'added' | 'deleted';
      };
      const between = context.table(junction());
      const parents = [
        { parent: node, pairs: reversed, isChosen: true },
        { parent: other, pairs: Object.entries(onward), isChosen: true },
      ];
      // Both ends may list each other.
      const isKnown =
        other.related.size > 0 &&
        links.some(
          (link) =>
            link.table === between &&
            link.parents[0]?.parent === other &&
            link.parents[1]?.parent === node &&
            link.parents[0].pairs[0]?.[0] !== reversed[0]?.[0],
        );
      if (state && !isKnown)
        links.push({
          table: between,
          state,
          values: {},
          parents,
          related: new Map(),
          isLink: true,
        });
    }
    return other;
  };

  for (const [map, graph] of graphs) nodeOf(graph, context.table(map));
  // A map's loop also meets the entries that are added on the way.
  for (const [object, node] of nodes) {
    for (const [name, value] of Object.entries(object as Values)) {
      if (MARKS.includes(name) || value === undefined) continue;
      const relation = node.table.relation(name);
      if (!relation) node.values[node.table.column(name).property] = value;
      else if (value === null) node.related.set(name, null);
      else if (Array.isArray(value))
        node.related.set(
          name,
          value.map((item) => relate(node, relation, item)),
        );
      else node.related.set(name, relate(node, relation, value));
    }
  }
  return { byObject: nodes, nodes: [...nodes.values(), ...links] };
}
