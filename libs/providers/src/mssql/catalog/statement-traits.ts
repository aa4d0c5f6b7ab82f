import type { Statement } from '../syntax/statement-ast';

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
      return !statement.table.name.startsWith('#');
    case 'drop':
      return statement.names.some(({ name }) => !name.startsWith('#'));
    default:
      return false;
  }
}
