import {
  groupBy,
  keyOf,
  type CompositeType,
  type Domain,
  type EnumType,
  type Model,
  type QualifiedName,
  type Routine,
  type Sequence,
  type Synonym,
  type Table,
  type View,
} from '@nx-schema/model';

export type SchemaObject =
  | Table
  | View
  | Routine
  | EnumType
  | Domain
  | CompositeType
  | Sequence
  | Synonym;

export type Family =
  'relation' | 'routine' | 'enum' | 'domain' | 'type' | 'sequence' | 'synonym';

/** A column, a parameter or an enum's label. */
export interface Part {
  name: string;
  type: string;
}

/** What goes by one name: an object, or a routine's overloads. */
export interface Named extends QualifiedName {
  family: Family;
  objects: SchemaObject[];
  parts: Part[];
}

export function namedIn(model: Model): Named[] {
  const families: [Family, SchemaObject[]][] = [
    ['relation', [...model.tables, ...model.views]],
    ['routine', model.routines],
    ['enum', model.enums],
    ['domain', model.domains],
    ['type', model.compositeTypes],
    ['sequence', model.sequences],
    ['synonym', model.synonyms ?? []],
  ];
  return families.flatMap(([family, all]) =>
    [...groupBy(all, keyOf).values()].flatMap((objects) => {
      const [first] = objects;
      return first
        ? {
            family,
            schema: first.schema,
            name: first.name,
            objects,
            parts: partsOf(first),
          }
        : [];
    }),
  );
}

export function partsOf(object: SchemaObject): Part[] {
  if ('columns' in object) return object.columns;
  if ('parameters' in object)
    return object.parameters.map(({ name, type }, index) => ({
      name: name ?? `$${index + 1}`,
      type,
    }));
  return 'values' in object
    ? object.values.map((name) => ({ name, type: '' }))
    : [];
}

export function nounOf(family: Family, object: SchemaObject): string {
  if (family === 'routine') return (object as Routine).kind;
  if (family !== 'relation') return family;
  return 'materialized' in object ? 'view' : 'table';
}

/** Those of that name in the same letter case, else in any. */
export function called<Item>(
  items: readonly Item[],
  wanted: string,
  namesOf: (item: Item) => string[],
): Item[] {
  const exact = items.filter((item) => namesOf(item).includes(wanted));
  const folded = wanted.toLowerCase();
  return exact.length > 0
    ? exact
    : items.filter((item) =>
        namesOf(item).some((name) => name.toLowerCase() === folded),
      );
}
