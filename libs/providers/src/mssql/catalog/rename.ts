import { displayName } from '@nx-schema/model';
import { nameOf } from '../syntax/cursor';
import { columnOf } from './alter-table';
import { named, Refusal, sameName, type Catalog } from './catalog';
import type { TableDefinition } from './definitions';

/** `sp_rename`. With no kind, it finds out what the name is, as the server does. */
export function rename(
  parts: string[],
  newName: string,
  kind: string | undefined,
  catalog: Catalog,
): void {
  const name = nameOf(parts);
  const allows = (wanted: string): boolean =>
    kind === undefined || kind === wanted;
  if (
    kind === 'database' ||
    kind === 'statistics' ||
    parts.some((part) => part.startsWith('#'))
  )
    return;

  const object =
    (allows('object') ? catalog.find(name) : undefined) ??
    (allows('userdatatype') ? catalog.find(name, 'type') : undefined);
  if (object) {
    catalog.move(object, { schema: object.schema, name: newName });
    return;
  }
  const parent =
    parts.length > 1 ? catalog.find(nameOf(parts.slice(0, -1))) : undefined;
  if (
    parent?.kind === 'table' &&
    allows('column') &&
    named(parent.columns, name.name)
  ) {
    renameColumn(parent, name.name, newName, catalog);
    return;
  }
  const holder = parent ?? catalog.ownerOf(name);
  const owner = holder && catalog.relation(holder);
  const members: { name?: string }[] = owner
    ? [
        ...owner.indexes,
        ...owner.triggers,
        ...(owner.kind === 'view' ? [] : owner.constraints),
      ]
    : [];
  const member = kind === 'column' ? undefined : named(members, name.name);
  if (!member)
    throw new Refusal('missing', `${parts.join('.')} does not exist`);

  member.name = newName;
}

/** The server refuses where a check or a computed column uses the name, so those need no edit. */
function renameColumn(
  table: TableDefinition,
  from: string,
  to: string,
  catalog: Catalog,
): void {
  if (!sameName(from, to) && named(table.columns, to))
    throw new Refusal(
      'exists',
      `${displayName(table)} has a column "${to}" already`,
    );
  const renamed = (name: string): string => (sameName(name, from) ? to : name);
  columnOf(table, from).name = to;

  for (const part of [...table.constraints, ...table.indexes]) {
    if ('keys' in part)
      part.keys = part.keys.map((key) => ({
        ...key,
        column: key.column && renamed(key.column),
      }));
    if ('include' in part) part.include = part.include?.map(renamed);
    if ('columns' in part) part.columns = part.columns.map(renamed);
    if ('column' in part) part.column = renamed(part.column);
  }
  for (const constraint of catalog.tables.flatMap(
    ({ constraints }) => constraints,
  )) {
    if (
      constraint.kind === 'foreign key' &&
      catalog.find(constraint.target) === table
    )
      constraint.targetColumns = constraint.targetColumns?.map(renamed);
  }
  for (const annotation of table.annotations?.columns ?? [])
    annotation[0] = renamed(annotation[0]);
}
