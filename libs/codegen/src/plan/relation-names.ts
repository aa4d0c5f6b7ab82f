import type { Link, Relation } from '@nx-schema/analysis';
import type { Table } from '@nx-schema/model';
import type { Namer } from '../naming/namer';
import { OBJECT_MEMBERS } from '../naming/reserved';
import { Scope } from '../naming/scope';
import { camelCase, wordsOf, type Words } from '../naming/words';
import type { Entity } from './plan';

type ColumnWords = (table: Table, column: string) => Words;

const KEY_WORDS = ['id', 'uuid', 'guid', 'key', 'code', 'fk'];

/**
 * Names each relation from its own foreign key alone, never from a count of
 * its rivals, so that another key to the same table renames nothing.
 */
export function nameRelations(
  entity: Entity,
  relations: Relation[],
  entities: Map<Table, Entity>,
  namer: Namer,
): Entity['relations'] {
  if (relations.length === 0) return [];
  const scope = new Scope(OBJECT_MEMBERS);
  for (const { name } of entity.properties) scope.tryTake('', name);
  const rank = ({ kind, link }: Relation): number =>
    kind === 'parent'
      ? 0
      : (kind === 'many-to-many' ? 2 : 1) +
        (link.child.schema === entity.source.schema ? 0 : 2);

  return relations
    .toSorted((a, b) => rank(a) - rank(b))
    .filter(({ target }) => entities.has(target))
    .map((relation) => {
      const { kind, link } = relation;
      const wanted = choicesFor(relation, entities, namer).next().value ?? [];
      let name = camelCase(wanted);
      if (!scope.tryTake(kind, name)) {
        const owner = JSON.stringify([
          kind,
          link.child.schema,
          link.child.name,
          link.foreignKey.columns,
          link.parent.name,
        ]);
        name = scope.take(
          owner,
          [wanted, ...choicesFor(relation, entities, namer)],
          camelCase,
        );
      }
      return {
        name,
        relation,
        target: entities.get(relation.target) as Entity,
        junction:
          kind === 'many-to-many' ? entities.get(link.child) : undefined,
      };
    });
}

/** The best first. Most relations get that one, so the others are made only on demand. */
function* choicesFor(
  relation: Relation,
  entities: Map<Table, Entity>,
  namer: Namer,
): Generator<Words, undefined> {
  const { link } = relation;
  const { inflector } = namer;
  // From the properties, so that a column's new name reaches its relation.
  const columnWords: ColumnWords = (table, name) =>
    wordsOf(
      entities.get(table)?.properties.find(({ column }) => column.name === name)
        ?.name ?? name,
    );

  const one = (table: Table): Words => namer.table(table).singular.words;
  const role = roleOf(link, columnWords) ?? one(link.parent);
  const target = one(relation.target);
  if (relation.kind === 'parent') {
    yield role;
    yield* [
      [...role, ...target],
      [...role, 'row'],
    ];
    return;
  }

  const isPlain = (candidate: Link): boolean =>
    isSame(
      roleOf(candidate, columnWords) ?? one(candidate.parent),
      one(candidate.parent),
    );
  const by = isSame(role, one(link.parent))
    ? []
    : role.at(-1) === 'by'
      ? role
      : ['by', ...role];
  const subject = relation.kind === 'child' ? target : inflector.plural(target);
  const inSchema = (words: Words): Words => [
    ...namer.name('schemas', [link.child.schema]).words,
    ...words,
  ];
  if (relation.kind !== 'many-to-many') {
    yield [...subject, ...by];
    yield inSchema([...subject, ...by]);
    yield [
      ...subject,
      'by',
      ...link.foreignKey.columns.flatMap((name) =>
        columnWords(link.child, name),
      ),
    ];
    return;
  }

  const junctionWords = namer
    .table(link.child)
    .written.map((word) => word.toLowerCase());
  // `product_tags` says no more than its two ends, but `wishlists` does.
  const ends = [...one(link.parent), ...target].map((word) =>
    word.toLowerCase(),
  );
  const saysNothing = junctionWords.every(
    (word) =>
      ends.includes(word) || ends.includes(inflector.singular([word]).join()),
  );
  const via = [...subject, 'via', ...junctionWords, ...by];
  yield* [
    saysNothing && isPlain(link) && isPlain(relation.onward) ? subject : via,
    via,
    inSchema(via),
  ];
}

/** What the parent is to the child, as its column says: `origin` for `origin_id`. */
function roleOf(
  { child, parent, foreignKey: { columns, references } }: Link,
  columnWords: ColumnWords,
): Words | undefined {
  // A column named as in the parent, such as a tenant's id, tells nothing.
  const index = columns.findLastIndex(
    (column, place) => column !== references.columns[place],
  );
  if (index === -1) return undefined;
  const words = columnWords(child, columns[index] ?? '');
  const suffixes = [
    ...KEY_WORDS,
    columnWords(parent, references.columns[index] ?? '').at(-1),
  ];
  const role = suffixes.includes(words.at(-1)) ? words.slice(0, -1) : words;
  return role.length > 0 ? role : undefined;
}

function isSame(a: Words, b: Words): boolean {
  return a.join('').toLowerCase() === b.join('').toLowerCase();
}
