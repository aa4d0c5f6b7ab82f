import type { Cursor } from './cursor';
import { skipStorage } from './parse-index';
import {
  emptyBody,
  parseColumn,
  parseElement,
  parseMask,
  parseTableOptions,
} from './parse-table';
import { skipStatement } from './skip';
import type { Ddl, TableChange } from './statement-ast';

/** What follows `ALTER TABLE`. */
export function parseAlterTable(cursor: Cursor): Ddl {
  return {
    kind: 'alter table',
    table: cursor.name(),
    changes: parseChanges(cursor),
  };
}

function parseChanges(cursor: Cursor): TableChange[] {
  const checking = cursor.accept('with')
    ? cursor.expectAny('check', 'nocheck')
    : undefined;
  if (cursor.accept('add')) {
    const body = emptyBody();
    cursor.list(() => {
      parseElement(cursor, body);
    });
    for (const constraint of body.constraints) {
      if (
        checking === 'nocheck' &&
        (constraint.kind === 'check' || constraint.kind === 'foreign key')
      )
        constraint.notValidated = true;
    }
    return [{ kind: 'add', body }];
  }
  if (cursor.accept('alter', 'column')) return parseAlterColumn(cursor);
  if (cursor.accept('drop')) return parseDrops(cursor);
  if (cursor.accept('set'))
    return [{ kind: 'options', options: parseTableOptions(cursor) }];

  const on = cursor.atAny('check', 'enable');
  if (
    cursor.atAny('check', 'nocheck', 'enable', 'disable') &&
    ['constraint', 'trigger'].includes(cursor.peek().key)
  ) {
    cursor.next();
    const what = cursor.next().key === 'trigger' ? 'triggers' : 'constraints';
    return [
      {
        kind: 'switch',
        what,
        names: parseNamesOrAll(cursor),
        on,
        validates: checking === 'check',
      },
    ];
  }
  if (
    !cursor.accept('alter', 'index') &&
    !cursor.acceptAny('enable', 'disable', 'switch', 'rebuild')
  )
    cursor.fail('ADD, ALTER COLUMN, DROP or SET');
  skipStatement(cursor);
  return [];
}

export function parseNamesOrAll(cursor: Cursor): string[] | undefined {
  return cursor.accept('all')
    ? undefined
    : cursor.list(() => cursor.name().name);
}

function parseAlterColumn(cursor: Cursor): TableChange[] {
  if (!['add', 'drop'].includes(cursor.peek().key)) {
    const column = parseColumn(cursor, emptyBody());
    skipStorage(cursor);
    return [{ kind: 'retype', column }];
  }
  const column = cursor.identifier();
  const adds = cursor.next().key === 'add' || undefined;
  if (cursor.accept('not', 'for', 'replication')) return [];
  const trait = cursor.expectAny(
    'masked',
    'hidden',
    'sparse',
    'rowguidcol',
    'persisted',
  );
  if (trait === 'rowguidcol') return [];
  return [
    {
      kind: 'restyle',
      column,
      traits:
        trait === 'masked'
          ? { mask: adds && parseMask(cursor) }
          : { [trait]: adds },
    },
  ];
}

function parseDrops(cursor: Cursor): TableChange[] {
  let what: 'column' | 'constraint' | 'index' = 'constraint';
  let ifExists = false;
  return cursor.list((): TableChange => {
    if (cursor.accept('period', 'for', 'system_time'))
      return { kind: 'drop period' };
    what = cursor.acceptAny('column', 'constraint', 'index') ?? what;
    ifExists = cursor.accept('if', 'exists') || ifExists;
    const name = cursor.identifier();
    skipStorage(cursor);
    return { kind: 'drop', what, name, ifExists };
  });
}
