import { named, sameName } from '../catalog/catalog';
import type { Expression, Source } from '../syntax/query-ast';
import { commonType } from './operators';
import type { Range, Scope } from './scope';
import { typeExpression } from './type-expression';
import { typeQuery, withNames } from './type-query';
import { UNKNOWN, UNKNOWN_SHAPE, type Output, type Shape } from './value';

/** The ranges of a FROM clause, with the nulls that its outer joins add. */
export function rangesOf(sources: Source[], scope: Scope): Range[] {
  return sources.flatMap((source) => rangesIn(source, scope));
}

function rangesIn(source: Source, scope: Scope): Range[] {
  if (source.kind === 'join') {
    const left = rangesIn(source.left, scope);
    // Only APPLY may look to its left, but valid SQL is typed alike if any join can.
    const right = rangesIn(source.right, {
      ...scope,
      ranges: [left, ...scope.ranges],
    });
    const loses = (side: 'left' | 'right'): boolean =>
      source.type !== 'inner' && source.type !== side;
    return [
      ...left.map((range) => joined(range, loses('left'))),
      ...right.map((range) => joined(range, loses('right'))),
    ];
  }
  const name = 'name' in source ? source.name : undefined;
  const shape = withNames(shapeOf(source, scope), source.columns);
  return [
    {
      ...shape,
      alias: source.alias ?? name?.name ?? '',
      schema: source.alias ? undefined : name?.schema,
    },
  ];
}

function joined(range: Range, isOptional: boolean): Range {
  return {
    ...range,
    outputs: range.outputs.map((output) => ({
      ...output,
      nullable: output.nullable || isOptional,
      identity: undefined,
    })),
  };
}

function shapeOf(
  source: Exclude<Source, { kind: 'join' }>,
  scope: Scope,
): Shape {
  switch (source.kind) {
    case 'derived':
      return typeQuery(source.query, scope);
    case 'table': {
      const { name } = source;
      const local =
        name.schema === undefined || name.name.startsWith('#')
          ? scope.tables.get(name.name.toLowerCase())
          : undefined;
      return local ?? scope.objects.shape(name, scope.home) ?? UNKNOWN_SHAPE;
    }
    case 'function': {
      const declared = source.declared?.map(({ name, type }) => ({
        name,
        type: scope.objects.type(type, 1),
        nullable: true,
      }));
      if (declared) return { outputs: declared };
      return (
        scope.objects.shape(source.name, scope.home) ??
        builtInShape(source.name.name.toLowerCase(), source.arguments, scope)
      );
    }
    case 'pivot':
    case 'unpivot':
      return pivotShape(source, scope);
  }
}

function builtInShape(
  name: string,
  [first, , third]: Expression[],
  scope: Scope,
): Shape {
  const input = (first ? typeExpression(first, scope) : UNKNOWN).type;
  const column = (
    label: string,
    type: Output['type'],
    nullable = false,
  ): Output => ({ name: label, type, nullable });
  switch (name) {
    case 'nodes':
      return { outputs: [column('', { name: 'xml' })] };
    case 'generate_series':
      return { outputs: [column('value', input)] };
    case 'string_split': {
      const value = column(
        'value',
        input && {
          name: input.name.startsWith('n') ? 'nvarchar' : 'varchar',
          length: input.length,
        },
        true,
      );
      return {
        outputs:
          third?.kind === 'number' && third.text === '1'
            ? [value, column('ordinal', { name: 'bigint' })]
            : [value],
      };
    }
    case 'openjson':
      return {
        outputs: [
          column('key', { name: 'nvarchar', length: 4000 }),
          column('value', { name: 'nvarchar', length: Infinity }, true),
          column('type', { name: 'tinyint' }),
        ],
      };
    case 'containstable':
    case 'freetexttable':
      return {
        outputs: [column('KEY', undefined), column('RANK', { name: 'int' })],
      };
    default:
      return UNKNOWN_SHAPE;
  }
}

function pivotShape(
  pivot: Extract<Source, { kind: 'pivot' | 'unpivot' }>,
  scope: Scope,
): Shape {
  const ranges = rangesIn(pivot.source, scope);
  const inputs = ranges.flatMap(({ outputs }) => outputs);
  const shape = (consumed: string[], added: Output[]): Shape => ({
    outputs: [
      ...inputs.filter(
        ({ name }) => !consumed.some((other) => sameName(other, name)),
      ),
      ...added,
    ],
    incomplete: ranges.some(({ incomplete }) => incomplete),
  });
  if (pivot.kind === 'unpivot') {
    const type = commonType(
      pivot.names.map((name) => named(inputs, name) ?? UNKNOWN),
    );
    return shape(pivot.names, [
      { name: pivot.value, type, nullable: true },
      {
        name: pivot.key,
        type: { name: 'nvarchar', length: 128 },
        nullable: true,
      },
    ]);
  }
  const { type } = typeExpression(pivot.aggregate, {
    ...scope,
    ranges: [ranges],
  });
  const [argument] =
    pivot.aggregate.kind === 'call' ? pivot.aggregate.arguments : [];
  const consumed = [
    pivot.key,
    argument?.kind === 'column' ? argument.parts : [],
  ].flatMap((parts) => parts.slice(-1));
  return shape(
    consumed,
    pivot.names.map((name) => ({ name, type, nullable: true })),
  );
}
