import type { Generation } from '@nx-schema/config';
import {
  compareText,
  displayName,
  mapWithProgress,
  type Diagnostic,
  type EnumType,
  type Table,
  type View,
} from '@nx-schema/model';
import { chosenFirst, spelling, type Namer } from '../naming/namer';
import {
  FILE_NAMES,
  LOWER_CASE_NAMES,
  OBJECT_MEMBERS,
  TYPE_NAMES,
  UNIT_MEMBERS,
} from '../naming/reserved';
import { Scope } from '../naming/scope';
import {
  camelCase,
  fileNameOf,
  foldCase,
  kebabCase,
  pascalCase,
  type Words,
} from '../naming/words';
import { collision } from './collisions';
import { allNamesOf, entityNamesFor } from './entity-names';
import { pathOf } from './paths';
import type { Entity, EntityNames, SchemaPlan } from './plan';
import { keysOf, propertiesOf } from './properties';

export interface SchemaContent {
  sources: (Table | View)[];
  enums: EnumType[];
  /** What its routes start with. */
  route: string;
}

export interface Planning {
  generation: Generation;
  namer: Namer;
  warnings: Diagnostic[];
}

/** Fills a schema's plan. Names are settled within it, whatever other schemas hold. */
export function planSchema(
  schema: SchemaPlan,
  content: SchemaContent,
  planning: Planning,
): void {
  const { generation, namer, warnings } = planning;
  const exports = new Scope([...TYPE_NAMES, ...LOWER_CASE_NAMES]);
  const files = new Scope(FILE_NAMES);
  const routes = new Scope();
  const accessors = new Scope([...OBJECT_MEMBERS, ...UNIT_MEMBERS]);

  const planEntity = (source: Table | View): Entity => {
    const owner = displayName(source);
    const { written, singular, plural } = namer.table(source);
    const candidates = new Map<Words, EntityNames>();
    const namesOf = (words: Words): EntityNames => {
      const names =
        candidates.get(words) ??
        entityNamesFor(
          words,
          spelling(singular, pascalCase)(words),
          generation,
        );
      candidates.set(words, names);
      return names;
    };
    // `Promises` would be a poor name for one row, but it tells `users` from `user`.
    const fallbacks = TYPE_NAMES.includes(pascalCase(singular.words))
      ? []
      : [written];
    const type = exports.claim(
      owner,
      [singular.words, ...fallbacks, [...singular.words, 'row']],
      (words) => allNamesOf(namesOf(words)),
    );
    const names = namesOf(type.choice);
    const collection: [Words, ...Words[]] = [
      plural.words,
      written,
      [...singular.words, 'rows'],
    ];
    const spellAccessor = spelling(plural, camelCase);
    const file = files.claim(
      owner,
      [type.choice, [...type.choice, 'row']],
      (words) => [foldCase(fileNameOf(words))],
    );
    const accessor = accessors.claim(owner, collection, (words) => [
      spellAccessor(words),
    ]);
    const route = routes.claim(owner, collection, (words) => [
      kebabCase(words),
    ]);

    const isView = 'materialized' in source;
    const readOnly = isView || source.historyOf !== undefined;
    const properties = propertiesOf(source, readOnly, planning);
    const { key, finders } = isView
      ? { key: [], finders: [] }
      : keysOf(source, properties);
    const entity: Entity = {
      source,
      isView,
      readOnly,
      schema,
      names,
      file: `${schema.folder}/${fileNameOf(file.choice)}`,
      accessor: spellAccessor(accessor.choice),
      route: `${content.route}/${kebabCase(route.choice)}`,
      properties,
      key,
      finders,
      relations: [],
      hasFlatModel: false,
      operations: [],
    };
    const lost = [
      { rival: type.lostTo, given: names.row },
      { rival: file.lostTo, given: `${entity.file}.ts` },
      { rival: accessor.lostTo, given: entity.accessor },
      { rival: route.lostTo, given: entity.route },
    ].find(({ rival }) => rival);
    if (lost?.rival)
      warnings.push(collision('tables', owner, lost.rival, lost.given));
    return entity;
  };

  // Tables ask before views, and short names before the longer ones that grew from them.
  const ordered = content.sources.toSorted(
    (a, b) =>
      Number('materialized' in a) - Number('materialized' in b) ||
      a.name.length - b.name.length ||
      compareText(a.name, b.name),
  );
  schema.entities = mapWithProgress(
    'Naming',
    chosenFirst(ordered, (source) => namer.table(source).singular),
    planEntity,
  ).sort((a, b) => compareText(a.file, b.file));

  schema.enums = content.enums.map((source) => {
    const name = namer.name('enums', pathOf(source));
    const spell = spelling(name, pascalCase);
    const { choice, lostTo } = exports.claim(
      `the enum ${displayName(source)}`,
      [name.words, [...name.words, 'enum']],
      (words) => [spell(words)],
    );
    if (lostTo)
      warnings.push(
        collision('enums', displayName(source), lostTo, spell(choice)),
      );
    return { source, schema, name: spell(choice) };
  });
}
