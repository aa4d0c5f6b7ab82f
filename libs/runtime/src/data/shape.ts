import type { Criteria, Visibility } from './query.js';

/** The types of a table or a view. A relation is `{ one }`, `{ maybe }` or `{ many }` of another shape. */
export interface Shape {
  row: object;
  relations: object;
}

/** What a whole row is given as: an instance, where the entity is a class. */
export type EntityOf<S extends Shape> = S extends { entity: infer Entity }
  ? Entity
  : S['row'];

export interface WritableShape extends Shape {
  insert: object;
  update: object;
  /** The key's properties, and the concurrency token if there is one. */
  key: object;
  /** Each list of properties that finds one row. */
  unique: readonly string[];
}

export type NoRelations = object;

type TargetOf<Link> = Extract<
  Link[Extract<keyof Link, 'one' | 'maybe' | 'many'>],
  Shape
>;

type Counted<Link, Item> = Link extends { many: unknown }
  ? Item[]
  : Link extends { maybe: unknown }
    ? Item | null
    : Item;

/** The relations to load, each with `true` or with a query of its own. */
export type Include<S extends Shape> = object & {
  [Name in keyof S['relations']]?:
    true | Nested<TargetOf<S['relations'][Name]>, S['relations'][Name]>;
};

type Nested<S extends Shape, Link> = (Link extends { many: unknown }
  ? Criteria<S['row']>
  : Visibility) & {
  select?: readonly (keyof S['row'])[];
  include?: Include<S>;
};

/** Which properties and relations to read. */
export interface Projection<S extends Shape, Property, Included> {
  select?: readonly Property[] | undefined;
  include?:
    | (Included & Record<Exclude<keyof Included, keyof S['relations']>, never>)
    | undefined;
}

/** A row with the chosen properties and relations. */
export type Loaded<S extends Shape, Property, Included> =
  // A mock is checked against `any`. It gives whole rows, and no relations.
  (unknown extends Property
    ? EntityOf<S>
    : [keyof S['row']] extends [Property]
      ? EntityOf<S>
      : Pick<S['row'], Property & keyof S['row']>) &
    (unknown extends Included
      ? unknown
      : {
          -readonly [
            Name in keyof S['relations'] as Name & keyof Included
          ]: Counted<
            S['relations'][Name],
            LoadedBy<
              TargetOf<S['relations'][Name]>,
              Included[Name & keyof Included]
            >
          >;
        });

type LoadedBy<S extends Shape, Query> = Loaded<
  S,
  Query extends { select: readonly (infer Property)[] }
    ? Property
    : keyof S['row'],
  Query extends { include: infer Included } ? Included : NoRelations
>;

/**
 * A row for `applyChanges`, with the rows that it is related to. Without a
 * `$state` it is only pointed at.
 *
 * @template Filled The properties that come from the row above it.
 */
export type Change<S extends Shape, Filled = never> = (S extends WritableShape
  ? | ({ $state: 'added' } & Optional<S['insert'], Filled | FilledByParents<S>>)
    | ({ $state: 'modified' } & Optional<S['key'], Filled> & S['update'])
    | ({ $state?: 'deleted' | 'unchanged' } & Optional<S['key'], Filled>)
  : never) & {
  /** In a many-to-many list: adds or removes the row in between. A new row is always linked. */
  $link?: 'added' | 'deleted';
} & {
  [Name in keyof S['relations']]?: ChangesOf<S['relations'][Name]>;
};

type ChangesOf<Link> = Link extends { many: unknown }
  ? readonly Change<TargetOf<Link>, FillsOf<Link>>[]
  : Counted<Link, Change<TargetOf<Link>, FillsOf<Link>>>;

type FillsOf<Link> = Link extends { fills: infer Property } ? Property : never;

type FilledByParents<S extends Shape> = {
  [Name in keyof S['relations']]: S['relations'][Name] extends {
    by: infer Property;
  }
    ? Property
    : never;
}[keyof S['relations']];

type Optional<Values, Property> = Omit<Values, Property & keyof Values> &
  Partial<Pick<Values, Property & keyof Values>>;

/** A row as `applyChanges` left it, with the relations that it was given. */
export type Saved<S extends Shape> = EntityOf<S> & {
  [Name in keyof S['relations']]?: Counted<
    S['relations'][Name],
    Saved<TargetOf<S['relations'][Name]>>
  >;
};
