import type { QualifiedName } from '@nx-schema/model';
import type { Generation, ObjectSettings } from './generation';
import { matchesPath, specificityOf } from './patterns';

export const COLUMN_LISTS = [
  'insertExclusions',
  'updateExclusions',
  'hide',
  'show',
  'readOnly',
] as const;

export function matchesPattern(
  pattern: string,
  object: QualifiedName,
): boolean {
  return matchesPath(pattern, [object.schema, object.name]);
}

/** From `objects`. The more specific pattern wins, but lists of columns add up. */
export function settingsFor(
  object: QualifiedName,
  { objects }: Generation,
): ObjectSettings {
  const matching = Object.entries(objects)
    .filter(([pattern]) => matchesPattern(pattern, object))
    .sort(([a], [b]) => specificityOf(a) - specificityOf(b))
    .map(([, settings]) => settings);
  if (matching.length === 0) return {};
  const lists = COLUMN_LISTS.map((list) => [
    list,
    matching.flatMap((settings) => settings[list] ?? []),
  ]);
  return Object.assign(
    {},
    ...matching,
    Object.fromEntries(lists),
  ) as ObjectSettings;
}

type Categorised = QualifiedName & { category?: string };

/** A key of `overrides`: a pattern, or `category:` and a name. */
export function matchesOverride(key: string, table: Categorised): boolean {
  const category = /^category:(.*)$/is.exec(key)?.[1];
  return category === undefined
    ? matchesPattern(key, table)
    : category.trim().toLowerCase() === table.category?.toLowerCase();
}

/** A section as `overrides` leave it for one table. The last that matches wins. */
export function overridden<Section extends 'features' | 'procedures'>(
  section: Section,
  table: Categorised,
  generation: Generation,
): Generation[Section] {
  const matching = Object.entries(generation.overrides).filter(([key]) =>
    matchesOverride(key, table),
  );
  if (matching.length === 0) return generation[section];
  return Object.assign(
    {},
    generation[section],
    ...matching.map(([, override]) => override[section]),
  ) as Generation[Section];
}
