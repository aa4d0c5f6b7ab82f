import type { Member } from '../plan/plan';
import type { Imports } from '../print/imports';
import { CUSTOM_TYPES } from './names';

/** The code for a member's conversion, in a layer above the entities. */
export function conversionOf(
  { override }: Member,
  imports: Imports,
  entitiesPath: string,
): string | undefined {
  return (
    override?.conversion &&
    `${imports.value(entitiesPath, CUSTOM_TYPES.namespace)}.${override.conversion}`
  );
}
