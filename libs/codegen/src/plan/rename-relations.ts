import { displayName } from '@nx-schema/model';
import { chosenFirst, spelling } from '../naming/namer';
import { OBJECT_MEMBERS } from '../naming/reserved';
import { Scope } from '../naming/scope';
import { camelCase, wordsOf } from '../naming/words';
import type { Filter } from '../selection/filter';
import { collision } from './collisions';
import { pathOf } from './paths';
import type { Entity, RelationPlan } from './plan';
import type { Planning } from './plan-schema';

/** Settings know a relation by the name that it would get without them. */
export function renameRelations(
  { source, properties }: Entity,
  relations: RelationPlan[],
  filter: Filter,
  { namer, warnings }: Planning,
): RelationPlan[] {
  const kept = relations.filter(({ name }) =>
    filter.keeps(pathOf(source, name)),
  );
  if (!namer.shapes('relations')) return kept;
  const wishes = kept
    .map((relation) => ({
      relation,
      name: namer.name('relations', pathOf(source, relation.name)),
    }))
    .filter(
      ({ relation, name }) =>
        name.isChosen ??
        name.words.join('-').toLowerCase() !== wordsOf(relation.name).join('-'),
    );
  if (wishes.length === 0) return kept;

  const scope = new Scope(OBJECT_MEMBERS);
  for (const member of [...properties, ...kept])
    if (!wishes.some(({ relation }) => relation === member))
      scope.take(
        `${displayName(source)}.${member.name}`,
        [[member.name]],
        String,
      );
  for (const { relation, name } of chosenFirst(wishes, (wish) => wish.name)) {
    const owner = `${displayName(source)}.${relation.name}`;
    const spell = spelling(name, camelCase);
    const { choice, lostTo } = scope.claim(
      owner,
      [name.words, wordsOf(relation.name)],
      (words) => [spell(words)],
    );
    relation.name = spell(choice);
    if (lostTo)
      warnings.push(collision('relations', owner, lostTo, relation.name));
  }
  return kept;
}
