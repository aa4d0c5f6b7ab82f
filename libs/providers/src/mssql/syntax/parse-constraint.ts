import type { ReferentialAction } from '@nx-schema/model';
import type { ConstraintDefinition } from '../catalog/definitions';
import type { Cursor } from './cursor';
import { parseExpression, parseValue } from './parse-expression';
import { parseKeys, skipStorage } from './parse-index';

const OPENERS = new Set([
  'constraint',
  'primary',
  'unique',
  'foreign',
  'references',
  'check',
  'default',
]);

export function atConstraint(cursor: Cursor): boolean {
  return OPENERS.has(cursor.token.key) || cursor.at('connection', '(');
}

/**
 * Gives nothing for an edge constraint, or for the name that old scripts give to NOT NULL.
 *
 * @param column The column that it is written on, if any.
 */
export function parseConstraint(
  cursor: Cursor,
  column?: string,
): ConstraintDefinition | undefined {
  const name = cursor.accept('constraint') ? cursor.identifier() : undefined;
  const own = (): string => column ?? cursor.fail('a list of columns');
  if (column !== undefined && cursor.atAny('not', 'null')) return undefined;

  if (cursor.atAny('primary', 'unique')) {
    const kind = cursor.next().key === 'primary' ? 'primary key' : 'unique';
    if (kind === 'primary key') cursor.expect('key');
    const layout = cursor.acceptAny('clustered', 'nonclustered');
    cursor.accept('hash');
    const keys = cursor.at('(')
      ? parseKeys(cursor)
      : [
          {
            column: own(),
            descending: cursor.acceptAny('asc', 'desc') === 'desc' || undefined,
          },
        ];
    skipStorage(cursor);
    return {
      kind,
      name,
      keys,
      clustered: layout && layout === 'clustered',
      notValidated: cursor.accept('not', 'enforced') || undefined,
    };
  }
  if (cursor.accept('check')) {
    const notValidated =
      cursor.accept('not', 'for', 'replication') || undefined;
    return {
      kind: 'check',
      name,
      notValidated,
      value: cursor.bracketed(() => parseExpression(cursor)),
    };
  }
  if (cursor.accept('default')) {
    const written = parseValue(cursor);
    // A default cannot read a column, so this is a string in double quotes.
    const value =
      written.kind === 'column'
        ? ({
            kind: 'string',
            text: written.parts.join('.'),
            unicode: false,
          } as const)
        : written;
    const target = cursor.accept('for')
      ? cursor.identifier()
      : (column ?? cursor.fail('FOR'));
    cursor.accept('with', 'values');
    return { kind: 'default', name, column: target, value };
  }
  if (cursor.accept('connection')) {
    cursor.skipGroup();
    parseActions(cursor);
    return undefined;
  }

  if (!cursor.at('references') && !cursor.accept('foreign', 'key'))
    cursor.fail('a constraint');
  const columns = cursor.at('(') ? cursor.identifiers() : [own()];
  cursor.expect('references');
  const target = cursor.name();
  const targetColumns = cursor.at('(') ? cursor.identifiers() : undefined;
  const actions = parseActions(cursor);
  const notValidated =
    cursor.accept('not', 'for', 'replication') ||
    cursor.accept('not', 'enforced') ||
    undefined;
  return {
    kind: 'foreign key',
    name,
    columns,
    target,
    targetColumns,
    ...actions,
    notValidated,
  };
}

function parseActions(
  cursor: Cursor,
): Record<'onDelete' | 'onUpdate', ReferentialAction> {
  const actions: Record<'onDelete' | 'onUpdate', ReferentialAction> = {
    onDelete: 'no action',
    onUpdate: 'no action',
  };
  while (cursor.accept('on')) {
    const event =
      cursor.expectAny('delete', 'update') === 'delete'
        ? 'onDelete'
        : 'onUpdate';
    const action = cursor.expectAny('no', 'cascade', 'set');
    if (action === 'no') cursor.expect('action');
    else
      actions[event] =
        action === 'set'
          ? `set ${cursor.expectAny('null', 'default')}`
          : action;
  }
  return actions;
}
