import { uniqueKeysOf } from '@nx-schema/analysis';
import {
  displayName,
  type Column,
  type Table,
  type View,
} from '@nx-schema/model';
import { chosenFirst, spelling } from '../naming/namer';
import { OBJECT_MEMBERS } from '../naming/reserved';
import { Scope } from '../naming/scope';
import { camelCase, wordsOf, type Words } from '../naming/words';
import { collision } from './collisions';
import { pathOf } from './paths';
import type { Entity, Property } from './plan';
import type { Planning } from './plan-schema';

const OWN_FINDERS = ['findByKey'];

/** Columns of one name share their words. */
const spellings = new WeakMap<Words, string>();

function camelCaseOf(words: Words): string {
  let name = spellings.get(words);
  if (name === undefined) spellings.set(words, (name = camelCase(words)));
  return name;
}

/** Names go in declared order, so that a new column never renames an old one. */
export function propertiesOf(
  source: Table | View,
  readOnly: boolean,
  { namer, warnings }: Planning,
): Property[] {
  const scope = new Scope(OBJECT_MEMBERS);
  const table = `${displayName(source)}.`;
  const wishes = source.columns.map((column) => {
    const insert = readOnly ? 'never' : writeRuleOf(column);
    const property: Property = {
      name: '',
      column,
      insert,
      update: insert !== 'never',
      isGenerated: insert === 'never',
      // Later steps fill these in. Properties that keep one shape are much faster to read.
      role: undefined,
      isHidden: undefined,
      isReadOnly: undefined,
    };
    return {
      property,
      name: namer.name('columns', pathOf(source, column.name)),
    };
  });
  chosenFirst(wishes, (wish) => wish.name).forEach(({ property, name }) => {
    const owner = table + property.column.name;
    property.name = name.verbatim ?? camelCaseOf(name.words);
    if (scope.tryTake(owner, property.name)) return;
    const spell = spelling(name, camelCase);
    const { choice, lostTo } = scope.claim(
      owner,
      [name.words, [...name.words, 'column']],
      (words) => [spell(words)],
    );
    property.name = spell(choice);
    if (lostTo)
      warnings.push(collision('columns', owner, lostTo, property.name));
  });
  return wishes.map(({ property }) => property);
}

export function writeRuleOf({
  generated,
  maintained,
  identity,
  nullable,
  default: fallback,
}: Column): Property['insert'] {
  if (generated ?? maintained ?? identity?.generation === 'always')
    return 'never';
  return nullable || identity || fallback !== undefined
    ? 'optional'
    : 'required';
}

export function keysOf(
  table: Table,
  properties: Property[],
): Pick<Entity, 'key' | 'finders'> {
  const keys = uniqueKeysOf(table).map((columns) =>
    columns
      .map((name) => properties.find(({ column }) => column.name === name))
      .filter((property) => property !== undefined),
  );
  const key = table.primaryKey ? (keys.shift() ?? []) : [];
  const scope = new Scope(OWN_FINDERS);
  const finders = keys.map((unique) => {
    const words = unique
      .flatMap(({ name }) => ['and', ...wordsOf(name)])
      .slice(1);
    const name = scope.take(
      JSON.stringify(unique.map(({ name }) => name)),
      [
        ['find', 'by', ...words],
        ['find', 'by', 'unique', ...words],
      ],
      camelCase,
    );
    return { name, properties: unique };
  });
  return { key, finders };
}
