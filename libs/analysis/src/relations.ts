import {
  keyOf,
  type ForeignKey,
  type Model,
  type Table,
} from '@nx-schema/model';
import { isSameSet, uniqueKeysOf } from './unique-keys';

/** A foreign key with the tables at its two ends. */
export interface Link {
  child: Table;
  parent: Table;
  foreignKey: ForeignKey;
}

/** One end of a relationship, as seen from a table. */
export type Relation = { target: Table; link: Link } & (
  | { kind: 'parent'; optional: boolean }
  | { kind: 'child' | 'children' }
  /** `link` leads into a junction table, and `onward` out of it. */
  | { kind: 'many-to-many'; onward: Link }
);

export function relationsOf({ tables }: Model): Map<Table, Relation[]> {
  const byName = new Map(tables.map((table) => [keyOf(table), table]));
  const relations = new Map(
    tables.map((table): [Table, Relation[]] => [table, []]),
  );

  for (const child of tables) {
    const links = linksOf(child, byName);
    if (links.length === 0) continue;
    const uniqueKeys = uniqueKeysOf(child);
    for (const link of links) {
      const { columns } = link.foreignKey;
      const optional =
        link.foreignKey.notValidated === true ||
        child.columns.some(
          ({ name, nullable }) => nullable && columns.includes(name),
        );
      const single = uniqueKeys.some((key) =>
        key.every((column) => columns.includes(column)),
      );
      relations
        .get(child)
        ?.push({ kind: 'parent', target: link.parent, link, optional });
      relations
        .get(link.parent)
        ?.push({ kind: single ? 'child' : 'children', target: child, link });
    }
    for (const [link, onward] of crossingsOf(child, links, uniqueKeys)) {
      relations
        .get(link.parent)
        ?.push({ kind: 'many-to-many', target: onward.parent, link, onward });
    }
  }
  return relations;
}

/** Leaves out repeats, and keys to a partition or to an extension's table. */
function linksOf(child: Table, tables: Map<string, Table>): Link[] {
  const links: Link[] = [];
  for (const foreignKey of child.foreignKeys) {
    const { references } = foreignKey;
    const parent = tables.get(
      keyOf({ schema: references.schema, name: references.table }),
    );
    if (!parent) continue;
    const earlier = links.findIndex(
      (link) =>
        link.parent === parent &&
        pairsOf(link.foreignKey) === pairsOf(foreignKey),
    );
    links[earlier === -1 ? links.length : earlier] = {
      child,
      parent,
      foreignKey,
    };
  }
  return links;
}

function pairsOf({ columns, references }: ForeignKey): string {
  return JSON.stringify([columns, references.columns]);
}

/** A junction is a unique pair of foreign keys, and nothing that a caller must supply. */
function crossingsOf(
  table: Table,
  links: Link[],
  uniqueKeys: string[][],
): [Link, Link][] {
  const [first, second] = links;
  if (!first || !second || links.length > 2) return [];
  const paired = [...first.foreignKey.columns, ...second.foreignKey.columns];
  const isJunction =
    uniqueKeys.some((key) => isSameSet(key, paired)) &&
    !links.some(({ foreignKey }) => isSameSet(foreignKey.columns, paired)) &&
    table.columns.every(
      (column) =>
        paired.includes(column.name) ||
        (column.default ?? column.identity ?? column.generated) !== undefined,
    );
  return isJunction
    ? [
        [first, second],
        [second, first],
      ]
    : [];
}
