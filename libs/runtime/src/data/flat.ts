import { sql } from 'kysely';
import { allOf, joins } from './conditions.js';
import type { Sql } from './engine.js';
import type { ColumnMap, FlatParts, TableMap } from './map.js';
import { refer, Table } from './table.js';

const flatMaps = new WeakMap<FlatParts, TableMap>();

/** A table joined to its parents, as one read-only table. */
export function flatten(map: TableMap, parts: FlatParts): TableMap {
  const known = flatMaps.get(parts);
  if (known) return known;
  const borrowed = Object.entries(parts).flatMap(
    ([property, [relation, name]]): [string, ColumnMap][] => {
      const column = map.relations?.[relation]?.target().columns[name];
      return column ? [[property, { ...column, nullable: true }]] : [];
    },
  );
  // Two of the tables may have a column of one name.
  const columns = [...Object.entries(map.columns), ...borrowed].map(
    ([property, column], index): [string, ColumnMap] => [
      property,
      { ...column, name: `f${index}` },
    ],
  );
  const flat = {
    ...map,
    columns: Object.fromEntries(columns),
    create: undefined,
    relations: {},
    flattens: { map, parts },
  };
  flatMaps.set(parts, flat);
  return flat;
}

/** What follows FROM for a table, a view or a flat model. */
export function sourceOf(table: Table): Sql {
  const {
    engine,
    map: { flattens },
  } = table;
  if (!flattens) return table.sql;
  const own = Table.of(flattens.map, engine);
  const parents = new Map(
    Object.entries(own.map.relations ?? {})
      .filter(([, { kind }]) => kind === 'parent')
      .map(([name, { target, on }], index) => [
        name,
        { parent: Table.of(target(), engine), on, alias: `p${index}` },
      ]),
  );
  const columns = table.columns.map(({ property, name }) => {
    const [relation = '', theirs = property] = flattens.parts[property] ?? [];
    const { parent = own, alias = 'o' } = parents.get(relation) ?? {};
    return sql`${refer(parent.column(theirs), alias)} as ${sql.id(name)}`;
  });
  const joined = [...parents.values()].map(({ parent, on, alias }) => {
    const condition = allOf([
      joins([own, 'o'], [parent, alias], on),
      ...parent.visibility({}, alias),
    ]);
    return sql` left join ${parent.sql} ${sql.id(alias)} on ${condition}`;
  });
  return sql`(select ${sql.join(columns)} from ${own.sql} ${sql.id('o')}${sql.join(joined, sql``)})`;
}
