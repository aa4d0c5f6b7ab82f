import type { Entity } from '../plan/plan';

/** Each ends in a word of its own, so they differ wherever the entities' names do. */
export function layerNamesOf({
  names,
}: Entity): Record<'shape' | 'flat' | 'map', string> {
  const type = names.repository.replace(/Repository$/, '');
  return {
    shape: `${type}Shape`,
    flat: `${type}Flat`,
    map: names.resource.replace(/Resource$/, 'Map'),
  };
}
