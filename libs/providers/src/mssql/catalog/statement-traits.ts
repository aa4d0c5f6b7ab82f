import { isTemporary } from '../syntax/cursor';
import type { Expression } from '../syntax/query-ast';
import type { Statement } from '../syntax/statement-ast';
import type { Catalog } from './catalog';

/** A drop never waits for its object: it would then undo what was meant to follow it. */
export function isDrop(statement: Statement): boolean {
  return (
    statement.kind === 'drop' ||
    (statement.kind === 'alter table' &&
      statement.changes.some(({ kind }) => kind === 'drop'))
  );
}

/** It only adds to tables, and does nothing where they are not there. */
export function isAlteration(statement: Statement): boolean {
  if (statement.kind === 'block')
    return statement.statements.every(
      (inner) => inner.kind === 'harmless' || isAlteration(inner),
    );
  return (
    statement.kind === 'index' ||
    (statement.kind === 'alter table' && !isDrop(statement))
  );
}

export function changesSchema(statement: Statement): boolean {
  switch (statement.kind) {
    case 'block':
    case 'attempt':
      return statement.statements.some(changesSchema);
    case 'if':
      return (
        changesSchema(statement.then) ||
        (statement.otherwise !== undefined &&
          changesSchema(statement.otherwise))
      );
    case 'define':
      return !statement.definition.name.startsWith('#');
    case 'index':
    case 'alter table':
      return !isTemporary(statement.table);
    case 'drop':
      return statement.names.some((name) => !isTemporary(name));
    default:
      return false;
  }
}

/** It would drop a table that is there, or a column. */
export function dropsData(statement: Statement, catalog: Catalog): boolean {
  if (statement.kind === 'block')
    return statement.statements.some((inner) => dropsData(inner, catalog));
  if (statement.kind === 'drop')
    return (
      statement.what === 'table' &&
      statement.names.some((name) => catalog.find(name))
    );
  return (
    statement.kind === 'alter table' &&
    statement.changes.some(
      (change) => change.kind === 'drop' && change.what === 'column',
    )
  );
}

/** `IF NOT EXISTS (SELECT … FROM history …)`: the guard of an idempotent migration, which a new database passes. */
export function asksHistory(condition: Expression): boolean {
  const call =
    condition.kind === 'unary' && condition.operator === 'not'
      ? condition.operand
      : undefined;
  const [subquery] = call?.kind === 'call' ? call.arguments : [];
  const [source] =
    subquery?.kind === 'subquery' && subquery.query.kind === 'select'
      ? subquery.query.from
      : [];
  return (
    source?.kind === 'table' &&
    !/^(sys|information_schema)/i.test(source.name.schema ?? source.name.name)
  );
}
