import { spelling, type Name } from '../naming/namer';
import {
  KEYWORDS,
  OBJECT_MEMBERS,
  TYPE_NAMES,
  UNIT_MEMBERS,
  VALUE_NAMES,
} from '../naming/reserved';
import { Scope } from '../naming/scope';
import { camelCase, type Words } from '../naming/words';
import { collision } from './collisions';
import { allNamesOf } from './entity-names';
import type { SchemaPlan } from './plan';
import type { Planning } from './plan-schema';

export function choicesFor({ words }: Name): [Words, Words] {
  return [words, [...words, 'schema']];
}

/** Namespaces stand beside the default schema's own names, which come first. */
export function nameNamespaces(
  main: SchemaPlan,
  others: SchemaPlan[],
  { namer, warnings }: Planning,
): void {
  const exports = new Scope([
    ...KEYWORDS,
    ...VALUE_NAMES,
    ...TYPE_NAMES,
    ...main.entities.flatMap(({ names }) => allNamesOf(names)),
    ...main.enums.map(({ name }) => name),
  ]);
  const accessors = new Scope([
    ...OBJECT_MEMBERS,
    ...UNIT_MEMBERS,
    ...main.entities.map(({ accessor }) => accessor),
  ]);
  for (const schema of others) {
    const owner = `the schema ${schema.name}`;
    const name = namer.name('schemas', [schema.name]);
    const [choices, spell] = [choicesFor(name), spelling(name, camelCase)];
    const { choice, lostTo } = exports.claim(owner, choices, (words) => [
      spell(words),
    ]);
    if (lostTo)
      warnings.push(collision('schemas', schema.name, lostTo, spell(choice)));
    schema.namespace = {
      name: spell(choice),
      accessor: accessors.take(owner, choices, spell),
    };
  }
}
