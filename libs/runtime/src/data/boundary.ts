import type { Values } from './engine.js';
import { InvalidInputError } from './errors.js';
import type { TableMap, ValueMap } from './map.js';
import type { Query } from './select.js';

// Inside, every value has its exact default type, so that keys and cursors lose
// nothing. A caller's own types and classes exist only on this side.

const TEXT_OPERATORS = ['isNull', 'contains', 'startsWith'];

function converted(
  value: unknown,
  depth: number,
  convert: (item: never) => unknown,
): unknown {
  if (value === null || value === undefined) return value;
  return depth > 0 && Array.isArray(value)
    ? value.map((item) => converted(item, depth - 1, convert))
    : convert(value as never);
}

export function valueIn(
  { name, conversion, dimensions = 0 }: ValueMap,
  value: unknown,
): unknown {
  try {
    return conversion
      ? converted(value, dimensions, (item) => conversion.encode(item))
      : value;
  } catch (cause) {
    throw new InvalidInputError(`A value does not fit the column ${name}.`, {
      cause,
    });
  }
}

export function valueOut(
  { name, conversion, dimensions = 0 }: ValueMap,
  value: unknown,
): unknown {
  try {
    return conversion
      ? converted(value, dimensions, (item) => conversion.decode(item))
      : value;
  } catch (cause) {
    throw new RangeError(
      `A value of the column ${name} does not fit the type that was chosen for it.`,
      { cause },
    );
  }
}

function isPlain(value: unknown): value is Values {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value)
  );
}

function own<Item>(
  record: Readonly<Record<string, Item>> | undefined,
  name: string,
): Item | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

function mapped(
  values: object,
  change: (value: unknown, name: string) => unknown,
): Values {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, change(value, name)]),
  );
}

/** Of an instance it takes the columns, and leaves what its class has added. */
export function valuesIn(
  { columns, create }: Pick<TableMap, 'columns' | 'create'>,
  values: object,
): Values {
  const given = isPlain(values)
    ? values
    : {
        ...(create ? {} : values),
        ...mapped(columns, (_column, name) => (values as Values)[name]),
      };
  return mapped(given, (value, name) => {
    const column = own(columns, name);
    return column ? valueIn(column, value) : value;
  });
}

export function queryIn(map: TableMap, query: Query): Query {
  const { where, include } = query;
  if (!where && !include) return query;
  return {
    ...query,
    where: where && filterIn(map, where),
    include:
      include &&
      mapped(include, (nested, name) => {
        const relation = own(map.relations, name);
        return relation && isPlain(nested)
          ? queryIn(relation.target(), nested)
          : nested;
      }),
  };
}

function filterIn(map: TableMap, filter: object): Values {
  return mapped(filter, (test, name) => {
    if (name === '$or' && Array.isArray(test))
      return test.map((choice: object) => filterIn(map, choice));
    const column = own(map.columns, name);
    if (!column?.conversion) return test;
    return mapped(isPlain(test) ? test : { eq: test }, (operand, operator) => {
      if (TEXT_OPERATORS.includes(operator)) return operand;
      return operator === 'in' && Array.isArray(operand)
        ? operand.map((item) => valueIn(column, item))
        : valueIn(column, operand);
    });
  });
}

/** Turns rows, with those related to them, into what a caller gets. A row that is met twice gives one object. */
export function rowsOut(map: TableMap, rows: Values[]): object[] {
  const results = new Map<Values, Values>();
  const queue: [TableMap, Values, Values][] = [];
  const resultOf = (of: TableMap, row: Values): Values => {
    const known = results.get(row);
    if (known) return known;
    const result = instanceOf(of, row);
    results.set(row, result);
    queue.push([of, row, result]);
    return result;
  };
  const held: Record<string, object[]>[] = [];
  const roots = rows.map((row) => resultOf(map, row));
  for (const [{ relations = {} }, row, result] of queue) {
    const related: Record<string, object[]> = {};
    const load = result['$load'];
    for (const name in relations) {
      const [value, relation] = [row[name], relations[name]];
      if (value === undefined || !relation) continue;
      const items = ([value ?? []].flat() as Values[]).map((item) =>
        resultOf(relation.target(), item),
      );
      if (load) related[name] = items;
      else result[name] = Array.isArray(value) ? items : (items[0] ?? null);
    }
    if (typeof load === 'function') {
      load.call(result, related);
      held.push(related);
    }
  }
  // An edit to part of a row could not be saved, so it must not seem to work.
  for (const item of held.flatMap((related) => Object.values(related).flat()))
    if (!('$load' in item)) Object.freeze(item);
  return roots;
}

/** The columns that a row has, in the caller's types. */
export function valuesOut({ columns }: TableMap, row: Values): Values {
  const values: Values = {};
  for (const name in row) {
    const column = own(columns, name);
    if (column)
      values[name] = column.conversion
        ? valueOut(column, row[name])
        : row[name];
  }
  return values;
}

/** Only a whole row can be an instance. */
function instanceOf(map: TableMap, row: Values): Values {
  const values = valuesOut(map, row);
  return map.create &&
    Object.entries(map.columns).every(
      ([name, { lifetime }]) => lifetime ?? name in values,
    )
    ? (map.create(values as never) as Values)
    : values;
}
