import {
  COLUMN_LISTS,
  DEFAULT_COLUMNS,
  matchesPattern,
  type Generation,
} from '@nx-schema/config';
import {
  CODES,
  error,
  refuseErrors,
  type Diagnostic,
  type QualifiedName,
} from '@nx-schema/model';
import type { Entity, Property } from './plan';
import { unused } from './unused';

/** A setting may name a column as SQL does or as the code does. */
export function isListed(
  { name, column }: Pick<Property, 'name' | 'column'>,
  names?: readonly string[],
): boolean {
  return (
    names !== undefined &&
    names.some(
      (listed) =>
        listed === name || listed.toLowerCase() === column.name.toLowerCase(),
    )
  );
}

/** A misspelt column is an error, as what was to be hidden would be served. */
export function checkSettings(
  entities: Entity[],
  routines: QualifiedName[],
  { objects, api, columns }: Generation,
  warnings: Diagnostic[],
): void {
  const errors: Diagnostic[] = [];
  for (const [pattern, settings] of Object.entries(objects)) {
    const properties = entities
      .filter(({ source }) => matchesPattern(pattern, source))
      .flatMap((entity) => entity.properties);
    const names = [
      ...COLUMN_LISTS.flatMap((list) => settings[list] ?? []),
      settings.concurrencyToken ?? '',
    ].filter(Boolean);
    const unknown = names.filter(
      (name) => !properties.some((property) => isListed(property, [name])),
    );
    if (
      properties.length === 0 &&
      !settings.hide?.length &&
      settings.operations === undefined
    )
      warnings.push(unused('objects', pattern));
    else if (properties.length === 0)
      errors.push(
        error(
          CODES.settingUnused,
          `${JSON.stringify(pattern)} under "objects" matches nothing, so what it keeps from the API could be served. Correct or remove it.`,
        ),
      );
    else if (unknown.length > 0)
      errors.push(
        error(
          CODES.settingUnused,
          `Nothing that ${JSON.stringify(pattern)} under "objects" matches has a column ${unknown.join(', ')}. Correct or remove it.`,
        ),
      );
  }
  for (const role of Object.keys(
    DEFAULT_COLUMNS,
  ) as (keyof typeof DEFAULT_COLUMNS)[]) {
    const name = columns[role];
    const isChosen =
      !role.endsWith('Value') && name !== '' && name !== DEFAULT_COLUMNS[role];
    if (
      isChosen &&
      !entities.some(({ properties }) =>
        properties.some((property) => isListed(property, [name])),
      )
    )
      warnings.push(unused(`columns.${role}`, name));
  }
  for (const pattern of api.routines)
    if (!routines.some((routine) => matchesPattern(pattern, routine)))
      warnings.push(unused('api.routines', pattern));
  refuseErrors(errors);
}
