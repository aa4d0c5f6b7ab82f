import { termsOf } from '../syntax/print-expression';
import type { Query, Select, With } from '../syntax/query-ast';
import { either } from './operators';
import { findColumn, rangesNamed, type Scope } from './scope';
import { typeExpression } from './type-expression';
import { rangesOf } from './type-source';
import { UNKNOWN, UNKNOWN_SHAPE, type Output, type Shape } from './value';

export function typeQuery(query: Query, scope: Scope): Shape {
  switch (query.kind) {
    case 'select':
      return typeSelect(query, scope);
    case 'set':
      return combine(
        typeQuery(query.left, scope),
        typeQuery(query.right, scope),
        query.operator,
      );
    case 'values':
      return query.rows
        .map((row): Shape => ({
          outputs: row.map((value) => ({
            ...typeExpression(value, scope),
            name: '',
          })),
        }))
        .reduce((left, right) => combine(left, right, 'union'));
    case 'with': {
      const tables = new Map(scope.tables);
      for (const table of query.tables)
        tables.set(
          table.name.toLowerCase(),
          typeCommonTable(table, { ...scope, tables }),
        );
      return typeQuery(query.query, { ...scope, tables });
    }
  }
}

/** Gives the columns the names of a list, which also says how many there are. */
export function withNames(shape: Shape, names: string[] | undefined): Shape {
  if (!names) return shape;
  const isAligned = !shape.incomplete && shape.outputs.length === names.length;
  const byName = (name: string): Output | undefined =>
    shape.outputs.find(
      (output) => output.name.toLowerCase() === name.toLowerCase(),
    );
  return {
    outputs: names.map((name, index) => ({
      ...((isAligned ? shape.outputs[index] : byName(name)) ?? UNKNOWN),
      name,
    })),
  };
}

/** The rows of two queries as one set. Names come from the first. */
export function combine(left: Shape, right: Shape, operator: string): Shape {
  const outputs = left.outputs.map((first, index): Output => {
    const second =
      (right.incomplete ? undefined : right.outputs[index]) ?? UNKNOWN;
    const nullable =
      operator === 'union'
        ? first.nullable || second.nullable
        : first.nullable && (operator === 'except' || second.nullable);
    return { ...either([first, second]), nullable, name: first.name };
  });
  return { outputs, incomplete: left.incomplete };
}

/** A recursive one has the types of its anchor, and the server calls all its columns nullable. */
function typeCommonTable(
  { name, columns, query }: With['tables'][number],
  scope: Scope,
): Shape {
  let anchor = query;
  while (anchor.kind === 'set') anchor = anchor.left;
  const mentionsItself =
    anchor !== query &&
    JSON.stringify(query)
      .toLowerCase()
      .includes(JSON.stringify({ name: { name } }).toLowerCase().slice(1, -1));
  const shape = withNames(
    typeQuery(mentionsItself ? anchor : query, scope),
    columns,
  );
  return mentionsItself
    ? {
        ...shape,
        outputs: shape.outputs.map(({ name, type }) => ({
          name,
          type,
          nullable: true,
        })),
      }
    : shape;
}

function typeSelect(
  { items, from, where, addsTotals, packing }: Select,
  outer: Scope,
): Shape {
  if (packing) {
    const type =
      packing === 'xml'
        ? { name: 'xml' }
        : { name: 'nvarchar', length: Infinity };
    return { outputs: [{ name: '', type, nullable: true }] };
  }
  const ranges = rangesOf(from, outer);
  const filtered = new Set(
    (where && !outer.isStored ? termsOf(where, 'and') : []).flatMap((term) =>
      term.kind === 'unary' &&
      term.operator === 'is not null' &&
      term.operand.kind === 'column'
        ? (findColumn({ ...outer, ranges: [ranges] }, term.operand.parts) ?? [])
        : [],
    ),
  );
  const visible = ranges.map((range) => ({
    ...range,
    outputs: range.outputs.map((output) => ({
      ...output,
      nullable:
        addsTotals === true || (output.nullable && !filtered.has(output)),
    })),
  }));
  const scope = { ...outer, ranges: [visible, ...outer.ranges] };

  const shapes = items.flatMap((item): Shape[] => {
    if (item.kind === 'assignment') return [];
    if (item.kind === 'value') {
      const name =
        item.alias ??
        (item.value.kind === 'column' ? item.value.parts.at(-1) : undefined) ??
        '';
      const value = typeExpression(item.value, scope);
      // Any other expression may itself be a key of the grouping.
      const isCount =
        item.value.kind === 'call' &&
        /^(count|grouping)/i.test(item.value.parts.join());
      return [
        {
          outputs: [
            {
              ...value,
              nullable: value.nullable || (addsTotals === true && !isCount),
              digits: undefined,
              name,
            },
          ],
        },
      ];
    }
    const starred = rangesNamed(visible, item.of ?? []);
    return starred.length > 0
      ? starred.map(({ outputs, incomplete }) => ({
          outputs: outputs.filter(({ hidden }) => !hidden),
          incomplete,
        }))
      : [UNKNOWN_SHAPE];
  });
  return {
    outputs: shapes.flatMap(({ outputs }) =>
      outputs.map((output) => ({ ...output, hidden: undefined })),
    ),
    incomplete: shapes.some(({ incomplete }) => incomplete),
  };
}
