import type {
  ColumnDefinition,
  TableBody,
  TableDefinition,
} from '../catalog/definitions';
import { allowedValuesOf } from './allowed-values';
import { emptyScope, type Objects } from './scope';
import type { SqlType } from './sql-type';
import { typeExpression } from './type-expression';
import type { Shape } from './value';

export interface ColumnTypes extends Objects {
  /** What an alias type says of a column that does not say itself. */
  allowsNull(type: SqlType): boolean | undefined;
}

/** The declared columns, with those that the server adds to graph and ledger tables. */
export function allColumnsOf({
  columns,
  graph,
  ledger,
}: TableBody & Pick<TableDefinition, 'graph' | 'ledger'>): ColumnDefinition[] {
  if (!graph && !ledger) return columns;
  const id = (name: string): ColumnDefinition => ({
    name,
    type: { name: 'nvarchar', arguments: [1000] },
    nullable: false,
  });
  const graphColumns = graph
    ? [
        { ...id(`$${graph}_id`), maintained: 'graph' as const },
        ...(graph === 'edge' ? [id('$from_id'), id('$to_id')] : []),
      ]
    : [];

  const edges =
    ledger && !columns.some(({ maintained }) => maintained === 'ledger')
      ? ['start', ...(ledger === 'updatable' ? ['end'] : [])]
      : [];
  const ledgerColumns = ['transaction_id', 'sequence_number'].flatMap((part) =>
    edges.map((edge): ColumnDefinition => ({
      name: `ledger_${edge}_${part}`,
      type: { name: 'bigint', arguments: [] },
      nullable: edge === 'end',
      hidden: true,
      maintained: 'ledger',
    })),
  );
  return [...graphColumns, ...columns, ...ledgerColumns];
}

/** One output for each of `allColumnsOf`, in the same order. */
export function tableShape(
  table: TableBody,
  types: ColumnTypes,
  home: string,
): Shape {
  const columns = allColumnsOf(table);
  const keys = table.constraints.flatMap((constraint) =>
    constraint.kind === 'primary key'
      ? constraint.keys.map(({ column }) => column?.toLowerCase())
      : [],
  );
  // `*` gives a column set in place of the sparse columns.
  const hasColumnSet = columns.some(
    ({ maintained }) => maintained === 'column set',
  );
  const stored = columns.map(
    ({
      name,
      type: typeName,
      nullable,
      identity,
      hidden,
      sparse,
      notNullByDefault,
    }) => {
      const type = typeName && types.type(typeName, 1);
      const isRequired =
        identity !== undefined ||
        type?.name === 'rowversion' ||
        keys.includes(name.toLowerCase());
      const implicit =
        !isRequired && ((type && types.allowsNull(type)) ?? !notNullByDefault);
      return {
        name,
        type,
        nullable: nullable ?? implicit,
        identity,
        hidden: hidden ?? (hasColumnSet ? sparse : undefined),
        allowedValues: allowedValuesOf(name, type, table.constraints),
      };
    },
  );

  if (!columns.some(({ computed }) => computed)) return { outputs: stored };
  const scope = {
    ...emptyScope(types, home),
    isStored: true,
    ranges: [[{ alias: '', outputs: stored }]],
  };
  const outputs = stored.map((output, index) => {
    const { computed, nullable } = columns[index] ?? {};
    if (!computed) return output;
    const value = typeExpression(computed.value, scope);
    return {
      name: output.name,
      type: output.type ?? value.type,
      nullable: nullable !== false && value.nullable,
    };
  });
  return { outputs };
}
