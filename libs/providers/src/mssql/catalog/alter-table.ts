import { displayName } from '@nx-schema/model';
import type { TableChange } from '../syntax/statement-ast';
import { named, Refusal, sameName, type Catalog } from './catalog';
import type {
  ColumnDefinition,
  ConstraintDefinition,
  IndexDefinition,
  TableBody,
  TableDefinition,
  ViewDefinition,
} from './definitions';
import { detachHistory } from './history';

/** `PK__Orders__3213E83F0CBAE877`: what a dump calls a constraint that nobody named. */
export const INVENTED_NAME = /^(PK|UQ|FK|CK|DF)__.*__[0-9A-F]{8,16}$/;

export function alterTable(
  owner: TableDefinition | ViewDefinition,
  change: TableChange,
  catalog: Catalog,
): void {
  if (change.kind === 'switch') {
    toggle(owner, change);
    return;
  }
  if (change.kind === 'drop' && change.what === 'index') {
    removeFrom(owner.indexes, change, owner);
    return;
  }
  if (owner.kind === 'view')
    throw new Refusal(
      'invalid',
      `${displayName(owner)} is a view, not a table`,
    );

  switch (change.kind) {
    case 'add':
      addTo(owner, change.body);
      break;
    case 'retype': {
      // Here, a column that does not say NOT NULL becomes nullable.
      const {
        name,
        type,
        collation,
        nullable = true,
        sparse,
        mask,
      } = change.column;
      Object.assign(columnOf(owner, name), {
        type,
        collation,
        nullable,
        sparse,
        mask,
      });
      break;
    }
    case 'restyle': {
      const column = columnOf(owner, change.column);
      const { persisted = false, ...traits } = change.traits;
      if (column.computed && 'persisted' in change.traits)
        column.computed.persisted = persisted;
      Object.assign(column, traits);
      break;
    }
    case 'drop':
      if (change.what === 'column') dropColumn(owner, change);
      else dropConstraint(owner, change);
      break;
    case 'drop period':
      for (const column of owner.columns)
        if (column.maintained?.startsWith('row '))
          column.maintained = undefined;
      break;
    case 'options':
      if ('versioning' in change.options) detachHistory(owner, catalog);
      Object.assign(owner, change.options);
  }
}

/** Adds all of a body, or refuses and adds none of it. */
export function addTo(
  table: TableDefinition,
  { columns, constraints, indexes, period = [] }: TableBody,
): void {
  const after = { ...table, columns: [...table.columns, ...columns] };
  refuseRepeats(after.columns, 'a column', table);
  if (constraints.some(({ name }) => name))
    refuseRepeats(
      [...table.constraints, ...constraints],
      'a constraint',
      table,
    );
  if (indexes.length > 0)
    refuseRepeats([...table.indexes, ...indexes], 'an index', table);
  if (
    [...table.constraints, ...constraints].filter(
      ({ kind }) => kind === 'primary key',
    ).length > 1
  ) {
    throw new Refusal(
      'exists',
      `${displayName(table)} has a primary key already`,
    );
  }
  for (const name of [
    ...constraints.flatMap(columnsOf),
    ...indexes.flatMap(indexedColumnsOf),
    ...period,
  ])
    requireColumn(after, name);

  table.columns = after.columns;
  period.forEach((name, index) =>
    Object.assign(columnOf(table, name), {
      maintained: index === 0 ? 'row start' : 'row end',
      nullable: false,
    }),
  );
  table.indexes.push(...indexes);
  for (const constraint of constraints) {
    // Migrations drop an unnamed default by dynamic SQL, which we cannot follow.
    if (constraint.kind === 'default')
      table.constraints = table.constraints.filter(
        (other) => !isDefaultOf(other, constraint.column),
      );
    if (constraint.kind === 'primary key')
      for (const name of columnsOf(constraint))
        columnOf(table, name).nullable = false;
    table.constraints.push(constraint);
  }
}

export function columnOf(
  table: TableDefinition,
  name: string,
): ColumnDefinition {
  const column = named(table.columns, name);
  if (column) return column;
  throw new Refusal('missing', `${displayName(table)} has no column "${name}"`);
}

export function requireColumn(table: TableDefinition, name: string): void {
  if (!(table.graph && name.startsWith('$'))) columnOf(table, name);
}

export function indexedColumnsOf({
  keys,
  include = [],
}: Pick<IndexDefinition, 'keys' | 'include'>): string[] {
  return [...keys.flatMap(({ column }) => column ?? []), ...include];
}

function columnsOf(constraint: ConstraintDefinition): string[] {
  if (constraint.kind === 'check') return [];
  if (constraint.kind === 'default') return [constraint.column];
  return constraint.kind === 'foreign key'
    ? constraint.columns
    : indexedColumnsOf(constraint);
}

function isDefaultOf(
  constraint: ConstraintDefinition,
  column: string,
): boolean {
  return constraint.kind === 'default' && sameName(constraint.column, column);
}

function refuseRepeats(
  items: { name?: string }[],
  what: string,
  table: TableDefinition,
): void {
  const seen = new Set<string>();
  for (const { name } of items) {
    if (name === undefined) continue;
    if (seen.has(name.toLowerCase()))
      throw new Refusal(
        'exists',
        `${displayName(table)} has ${what} "${name}" already`,
      );
    seen.add(name.toLowerCase());
  }
}

type Drop = Extract<TableChange, { kind: 'drop' }>;

function removeFrom(
  items: { name?: string }[],
  { what, name, ifExists }: Drop,
  owner: TableDefinition | ViewDefinition,
): void {
  const index = items.findIndex((item) => sameName(item.name, name));
  if (index !== -1) items.splice(index, 1);
  else if (!ifExists)
    throw new Refusal(
      'missing',
      `${displayName(owner)} has no ${what} "${name}"`,
    );
}

/** What depends on it must have gone first, if only by dynamic SQL. */
function dropColumn(table: TableDefinition, drop: Drop): void {
  removeFrom(table.columns, drop, table);
  const spares = (names: string[]): boolean =>
    !names.some((name) => sameName(name, drop.name));
  table.constraints = table.constraints.filter((constraint) =>
    spares(columnsOf(constraint)),
  );
  table.indexes = table.indexes.filter((index) =>
    spares(indexedColumnsOf(index)),
  );
}

const KIND_BY_PREFIX: Record<string, ConstraintDefinition['kind']> = {
  PK: 'primary key',
  UQ: 'unique',
  FK: 'foreign key',
  CK: 'check',
  DF: 'default',
};

/** A made-up name still says what kind it is, and often how its column's name begins. */
function dropConstraint(table: TableDefinition, drop: Drop): void {
  if (INVENTED_NAME.test(drop.name) && !named(table.constraints, drop.name)) {
    const [prefix = '', , stem = ''] = drop.name.toLowerCase().split('__');
    const unnamed = table.constraints.filter(
      ({ kind, name }) =>
        name === undefined && kind === KIND_BY_PREFIX[prefix.toUpperCase()],
    );
    const [only, ...others] =
      unnamed.length > 1
        ? unnamed.filter((candidate) =>
            columnsOf(candidate)[0]?.toLowerCase().startsWith(stem),
          )
        : unnamed;
    if (only && others.length === 0) only.name = drop.name;
  }
  removeFrom(table.constraints, drop, table);
}

function toggle(
  owner: TableDefinition | ViewDefinition,
  { what, names, on, validates }: Extract<TableChange, { kind: 'switch' }>,
): void {
  const constraints = owner.kind === 'view' ? [] : owner.constraints;
  const items: { name?: string; disabled?: true; notValidated?: true }[] =
    what === 'constraints'
      ? constraints.filter(
          ({ kind }) => kind === 'check' || kind === 'foreign key',
        )
      : owner[what];
  const lost = names?.find(
    (name) =>
      !named([...items, ...constraints], name) && !INVENTED_NAME.test(name),
  );
  if (lost)
    throw new Refusal(
      'missing',
      `${displayName(owner)} has no "${lost}" among its ${what}`,
    );

  for (const item of items.filter(
    ({ name }) => names?.some((wanted) => sameName(name, wanted)) ?? true,
  )) {
    item.disabled = on ? undefined : true;
    // Switching a constraint back on does not check the rows that came meanwhile.
    if (what === 'constraints' && (!on || validates))
      item.notValidated = item.disabled;
  }
}
