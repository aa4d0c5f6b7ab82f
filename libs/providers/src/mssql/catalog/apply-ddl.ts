import { displayName } from '@nx-schema/model';
import { isTemporary, type Name } from '../syntax/cursor';
import type { Ddl, DropKind, Mode } from '../syntax/statement-ast';
import {
  addTo,
  alterTable,
  indexedColumnsOf,
  requireColumn,
} from './alter-table';
import { named, Refusal, sameName, type Catalog } from './catalog';
import type { Definition } from './definitions';

/** Carries a statement out, or throws a `Refusal`. Temporary objects are not schema. */
export function applyDdl(ddl: Ddl, catalog: Catalog): void {
  if ('table' in ddl && isTemporary(ddl.table)) return;
  switch (ddl.kind) {
    case 'define':
      if (!ddl.definition.name.startsWith('#'))
        define(ddl.definition, ddl.mode, catalog);
      break;
    case 'schema':
      catalog.schema(ddl.name).name = ddl.name;
      break;
    case 'index': {
      const owner = catalog.relation(ddl.table);
      const old = named(owner.indexes, ddl.index.name ?? '');
      if (old && !ddl.replaces)
        throw new Refusal(
          'exists',
          `${displayName(owner)} has an index "${old.name ?? ''}" already`,
        );
      if (owner.kind === 'table')
        for (const name of indexedColumnsOf(ddl.index))
          requireColumn(owner, name);
      owner.indexes = [
        ...owner.indexes.filter((index) => index !== old),
        ddl.index,
      ];
      break;
    }
    case 'trigger': {
      const owner = catalog.relation(ddl.table);
      const old = named(owner.triggers, ddl.trigger.name);
      if (old ? ddl.mode === 'create' : ddl.mode === 'alter') {
        throw new Refusal(
          old ? 'exists' : 'missing',
          `the trigger "${ddl.trigger.name}" ${old ? 'exists already' : 'does not exist'}`,
        );
      }
      owner.triggers = [
        ...owner.triggers.filter((trigger) => trigger !== old),
        { ...ddl.trigger, comment: old?.comment ?? ddl.trigger.comment },
      ];
      break;
    }
    case 'alter table':
      for (const change of ddl.changes)
        alterTable(catalog.relation(ddl.table), change, catalog);
      break;
    case 'alter sequence':
      Object.assign(catalog.get(ddl.name), ddl.options);
      break;
    case 'transfer': {
      const definition = catalog.get(ddl.name, ddl.isType ? 'type' : 'object');
      catalog.move(definition, { schema: ddl.schema, name: definition.name });
      break;
    }
    case 'drop': {
      const absent = ddl.names.filter(
        (name) => !isTemporary(name) && !drop(ddl.what, name, catalog),
      );
      if (absent[0] && !ddl.ifExists)
        throw new Refusal(
          'missing',
          `the ${ddl.what} "${absent[0].name}" does not exist`,
        );
    }
  }
}

function define(definition: Definition, mode: Mode, catalog: Catalog): void {
  const variable = /\$\([\w-]+\)|\$\w+\$/.exec(
    `${definition.schema}.${definition.name}`,
  )?.[0];
  if (variable && !catalog.namesAreFinal)
    throw new Refusal(
      'invalid',
      `the variable ${variable} has no value; give it one under "variables" in the config`,
    );

  if (definition.kind === 'table' || definition.kind === 'table type') {
    const table = {
      ...definition,
      schema: definition.schema || catalog.defaultSchema,
      columns: [],
      constraints: [],
      indexes: [],
    };
    try {
      addTo(table, definition);
    } catch (thrown) {
      // No other file can mend a fault within the statement itself.
      throw thrown instanceof Refusal
        ? new Refusal('invalid', thrown.message)
        : thrown;
    }
    catalog.add(table);
    return;
  }

  const name = {
    schema: definition.schema || undefined,
    name: definition.name,
  };
  const old =
    mode === 'create'
      ? undefined
      : mode === 'alter'
        ? catalog.get(name)
        : catalog.find(name);
  if (old) {
    if (old.kind !== definition.kind)
      throw new Refusal(
        'invalid',
        `${displayName(old)} is a ${old.kind}, not a ${definition.kind}`,
      );
    catalog.remove(old);
    // ALTER keeps an object's properties and triggers, and drops a view's indexes.
    Object.assign(
      definition,
      { schema: old.schema, comment: old.comment },
      old.kind === 'view' && { triggers: old.triggers },
    );
  }
  catalog.add(definition);
}

/** Tells whether there was such an object. */
function drop(what: DropKind, name: Name, catalog: Catalog): boolean {
  if (what === 'schema') return catalog.schemas.delete(name.name.toLowerCase());
  if (what === 'trigger') {
    const owner = catalog.ownerOf(name);
    if (owner)
      owner.triggers = owner.triggers.filter(
        (trigger) => !sameName(trigger.name, name.name),
      );
    return owner !== undefined;
  }
  const definition = catalog.find(name, what === 'type' ? 'type' : 'object');
  if (!definition) return false;
  if (what !== 'type' && definition.kind !== what)
    throw new Refusal(
      'invalid',
      `${displayName(definition)} is a ${definition.kind}, not a ${what}`,
    );
  catalog.remove(definition);
  return true;
}
