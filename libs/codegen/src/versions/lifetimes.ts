import { CODES, displayName, warning, type Diagnostic } from '@nx-schema/model';
import type { Entity, Lifetime, SchemaPlan } from '../plan/plan';
import { literal } from '../print/text';
import { lifetimeKeyOf, type Lifetimes } from './merge-versions';

/** Marks what only some versions have. No caller can be made to give such a column. */
export function assignLifetimes(
  schemas: SchemaPlan[],
  lifetimes: Lifetimes,
  warnings: Diagnostic[],
): void {
  if (lifetimes.size === 0) return;
  const entities = schemas.flatMap((schema) => schema.entities);
  for (const routine of schemas.flatMap(({ routines }) => routines))
    routine.lifetime = lifetimes.get(lifetimeKeyOf(routine.source));
  for (const entity of entities) {
    entity.lifetime = lifetimes.get(lifetimeKeyOf(entity.source));
    for (const property of entity.properties) {
      property.lifetime = lifetimes.get(
        lifetimeKeyOf(entity.source, property.column.name),
      );
      if (property.lifetime && property.insert === 'required')
        property.insert = 'optional';
    }
  }
  for (const entity of entities.filter(({ hasFlatModel }) => hasFlatModel)) {
    const parents = entity.relations
      .filter(({ relation }) => relation.kind === 'parent')
      .map(({ target }) => target);
    entity.hasFlatModel = ![entity, ...parents].some(isVersioned);
    if (!entity.hasFlatModel)
      warnings.push(
        warning(
          CODES.versionsDiffer,
          `${displayName(entity.source)} gets no flat model, as it or a parent differs by version.`,
        ),
      );
  }
}

export function isVersioned({ lifetime, properties }: Entity): boolean {
  return (
    lifetime !== undefined || properties.some((property) => property.lifetime)
  );
}

/** For the runtime's errors. */
export function lifetimeCode(
  lifetime: Lifetime | undefined,
): string | undefined {
  const { since, until } = lifetime ?? {};
  return (
    lifetime &&
    literal(
      [since && `came with ${since}`, until && `went with ${until}`]
        .filter(Boolean)
        .join(' and ') || 'is not in every version',
    )
  );
}

export function tagsOf(lifetime: Lifetime | undefined): string[] {
  if (!lifetime) return [];
  const { since, until } = lifetime;
  return [
    ...(since ? [`@since ${since}`] : []),
    ...(until ? [`@deprecated Removed in ${until}.`] : []),
  ];
}
