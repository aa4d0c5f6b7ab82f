import type { Column, QualifiedName } from '@nx-schema/model';
import type {
  Expr,
  ExprRef,
  From,
  Name,
  SelectFromStatement,
  Statement,
} from 'pgsql-ast-parser';
import { nameOf, tryParse } from './parse';
import { simplifyQuery } from './simplify-query';
import { traceExpression, UNKNOWN, type Trace } from './trace-expression';

interface Output extends Trace {
  name: string;
}

/** Something in a FROM clause. */
interface Source {
  alias: string;
  outputs: Output[];
}

interface Scope {
  columnsOf(name: QualifiedName): Column[] | undefined;
  commonTables: ReadonlyMap<string, Output[]>;
}

/** Follows each column of a view, as the catalog prints it, back to its source. */
export function traceView(
  definition: string,
  columnsOf: Scope['columnsOf'],
): Trace[] | undefined {
  const statement = tryParse(definition) ?? tryParse(simplifyQuery(definition));
  return (
    statement && traceQuery(statement, { columnsOf, commonTables: new Map() })
  );
}

/** Gives no outputs for a query that it cannot follow. */
function traceQuery(query: Statement, scope: Scope): Output[] {
  switch (query.type) {
    case 'select':
      return traceSelect(query, scope);
    case 'union':
    case 'union all': {
      const right = traceQuery(query.right, scope);
      return traceQuery(query.left, scope).map(
        ({ name, nullable, origin }, index) => ({
          name,
          nullable: nullable || (right[index]?.nullable ?? true),
          origin: origin === right[index]?.origin ? origin : undefined,
        }),
      );
    }
    case 'with': {
      const commonTables = new Map(scope.commonTables);
      for (const { alias, statement } of query.bind) {
        commonTables.set(
          alias.name,
          traceQuery(statement, { ...scope, commonTables }),
        );
      }
      return traceQuery(query.in, { ...scope, commonTables });
    }
    case 'with recursive': {
      const commonTables = new Map(scope.commonTables).set(
        query.alias.name,
        [],
      );
      return traceQuery(query.in, { ...scope, commonTables });
    }
    default:
      return [];
  }
}

function traceSelect(select: SelectFromStatement, scope: Scope): Output[] {
  const sources = sourcesOf(select.from ?? [], scope);
  const find = ({ table, name }: ExprRef): Output | undefined => {
    const candidates = sources.filter(
      ({ alias }) => !table || alias === table.name,
    );
    // The catalog qualifies a column wherever it has more than one source.
    return candidates.length === 1
      ? candidates[0]?.outputs.find((output) => output.name === nameOf(name))
      : undefined;
  };
  const filtered = new Set(notNullReferences(select.where).map(find));
  // ROLLUP and CUBE add rows in which the grouping columns are null.
  const addsTotals = select.groupBy?.some(
    (key) => key.type === 'call' && /^(rollup|cube)$/.test(key.function.name),
  );
  const resolve = (reference: ExprRef): Trace => {
    const output = find(reference);
    return output
      ? {
          origin: output.origin,
          nullable:
            addsTotals === true || (output.nullable && !filtered.has(output)),
        }
      : UNKNOWN;
  };

  const grouped = !!select.groupBy && !addsTotals;
  return (select.columns ?? []).map(({ expr, alias }) => ({
    name: nameOf(alias?.name ?? (expr.type === 'ref' ? expr.name : '')),
    ...traceExpression(expr, { resolve, grouped }),
  }));
}

function sourcesOf(items: From[], scope: Scope): Source[] {
  let sources: Source[] = [];
  for (const item of items) {
    const join = item.join?.type;
    const source = sourceOf(item, scope);
    if (join === 'RIGHT JOIN' || join === 'FULL JOIN')
      sources = sources.map(optional);
    sources.push(
      join === 'LEFT JOIN' || join === 'FULL JOIN' ? optional(source) : source,
    );
  }
  return sources;
}

function sourceOf(item: From, scope: Scope): Source {
  if (item.type === 'call')
    return { alias: item.alias?.name ?? '', outputs: [] };
  if (item.type === 'statement') {
    return {
      alias: item.alias,
      outputs: renamed(traceQuery(item.statement, scope), item.columnNames),
    };
  }
  const { schema, name, alias, columnNames } = item.name;
  const outputs =
    schema === undefined
      ? scope.commonTables.get(name)
      : scope
          .columnsOf({ schema: nameOf(schema), name: nameOf(name) })
          ?.map((origin) => ({
            name: origin.name,
            nullable: origin.nullable,
            origin,
          }));
  return { alias: alias ?? name, outputs: renamed(outputs ?? [], columnNames) };
}

function renamed(
  outputs: Output[],
  names: Name[] | null | undefined,
): Output[] {
  return outputs.map((output, index) => ({
    ...output,
    name: names?.[index] ? nameOf(names[index].name) : output.name,
  }));
}

function optional({ alias, outputs }: Source): Source {
  return {
    alias,
    outputs: outputs.map((output) => ({ ...output, nullable: true })),
  };
}

function notNullReferences(condition: Expr | null | undefined): ExprRef[] {
  if (condition?.type === 'binary' && condition.op === 'AND') {
    return [
      ...notNullReferences(condition.left),
      ...notNullReferences(condition.right),
    ];
  }
  return condition?.type === 'unary' &&
    condition.op === 'IS NOT NULL' &&
    condition.operand.type === 'ref'
    ? [condition.operand]
    : [];
}
