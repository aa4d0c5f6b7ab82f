import type {
  ForeignKey,
  Index,
  Key,
  QualifiedName,
  Table,
  View,
} from '@nx-schema/model';
import {
  isSame,
  otherDifferences,
  READERS,
  WRITERS,
  type Change,
  type Impact,
} from './change';
import type { Translation } from './translation';

/** A constraint, an index or a trigger, in the new names. */
interface Fact {
  object: string;
  name?: string;
  columns: string[];
  /** What makes it the one that it is, whatever its name. */
  essence: unknown;
  whole: object;
  added: Impact[];
  removed: Impact[];
}

export const CONSTRAINT_LISTS = [
  'primaryKey',
  'uniqueConstraints',
  'foreignKeys',
  'checks',
  'exclusions',
  'indexes',
  'triggers',
];

type Found = Pick<
  Change,
  'kind' | 'object' | 'part' | 'columns' | 'message' | 'impacts'
>;

/** @param subject The table as messages name it. */
export function constraintChanges(
  before: Table | View,
  after: Table | View,
  translation: Translation,
  subject: string,
): Found[] {
  const old = factsOf(before, {
    object: (name) => translation.object(name),
    column: (table, name) => translation.column(table, name),
    text: (sql) => translation.text(sql),
  });
  const now = new Set(
    factsOf(after, {
      object: ({ schema, name }) => ({ schema, name }),
      column: (_table, name) => name,
      text: (sql) => translation.plain(sql),
    }),
  );
  const take = (
    fact: Fact,
    test: (other: Fact) => boolean,
  ): Fact | undefined => {
    const found = [...now].find(
      (other) => other.object === fact.object && test(other),
    );
    if (found) now.delete(found);
    return found;
  };
  const change = (
    { object, name, columns }: Fact,
    kind: Change['kind'],
    words: string,
    impacts: Impact[],
  ): Found => {
    const part = name ?? `(${columns.join(', ')})`;
    return {
      kind,
      object,
      part,
      columns,
      impacts,
      message: `The ${object} ${part} of ${subject} ${words}.`,
    };
  };
  const changes = old
    .filter((fact) => !take(fact, (other) => isSame(other.whole, fact.whole)))
    .map((fact) => ({
      fact,
      twin: take(fact, (other) => isSame(other.essence, fact.essence)),
    }))
    .flatMap(({ fact, twin }): Found[] => {
      if (twin) {
        const isStricter = !isSame(actionsOf(fact), actionsOf(twin));
        return otherDifferences(fact.whole, twin.whole, []).map(([words]) =>
          change(fact, 'changed', words, isStricter ? WRITERS : []),
        );
      }
      const namesake =
        fact.name === undefined
          ? undefined
          : take(fact, ({ name }) => name === fact.name);
      return namesake
        ? [
            change(namesake, 'changed', 'is defined in another way', [
              ...fact.removed,
              ...namesake.added,
            ]),
          ]
        : [change(fact, 'removed', 'is removed', fact.removed)];
    });
  // What covers only new columns cannot refuse a write that worked before.
  const known = new Set(
    before.columns.map(({ name }) => translation.column(before, name)),
  );
  const binds = ({ columns }: Fact): boolean =>
    columns.length === 0 || columns.some((name) => known.has(name));
  return [
    ...changes,
    ...[...now].map((fact) =>
      change(fact, 'added', 'is new', binds(fact) ? fact.added : []),
    ),
  ];
}

function actionsOf({ whole }: Fact): unknown[] {
  const { onDelete, onUpdate, deferrable, disabled, nullsNotDistinct } =
    whole as Partial<ForeignKey & Key>;
  return [onDelete, onUpdate, deferrable, disabled, nullsNotDistinct];
}

function factsOf(
  source: Table | View,
  names: Pick<Translation, 'object' | 'column' | 'text'>,
): Fact[] {
  const {
    primaryKey,
    uniqueConstraints = [],
    foreignKeys = [],
    checks = [],
    exclusions = [],
  } = source as Partial<Table>;
  const own = (columns: string[]): string[] =>
    columns.map((name) => names.column(source, name));
  const fact = (
    object: string,
    item: { name?: string },
    columns: string[],
    essence: object,
    added: Impact[],
    removed: Impact[],
  ): Fact => ({
    object,
    name: item.name,
    columns,
    essence,
    whole: { ...item, ...essence },
    added,
    removed,
  });
  // A key gives the code a finder or a relation, which goes with it.
  const key = (object: string, item: Key): Fact =>
    fact(
      object,
      item,
      own(item.columns),
      { columns: own(item.columns) },
      WRITERS,
      READERS,
    );
  const index = (item: Index): Fact => {
    const keys = item.keys.map((one) => ({
      ...one,
      column: one.column && names.column(source, one.column),
      expression: names.text(one.expression),
    }));
    const essence = {
      unique: item.unique,
      keys,
      filter: names.text(item.filter),
      include: item.include && own(item.include),
    };
    const columns = keys.flatMap(({ column }) => column ?? []);
    return fact(
      item.unique ? 'unique index' : 'index',
      item,
      columns,
      essence,
      item.unique ? WRITERS : [],
      item.unique && !item.filter && columns.length === keys.length
        ? READERS
        : [],
    );
  };
  return [
    ...(primaryKey ? [key('primary key', primaryKey)] : []),
    ...uniqueConstraints.map((item) => key('unique key', item)),
    ...foreignKeys.map((item) => {
      const parent: QualifiedName = {
        schema: item.references.schema,
        name: item.references.table,
      };
      const references = {
        ...names.object(parent),
        columns: item.references.columns.map((name) =>
          names.column(parent, name),
        ),
      };
      return fact(
        'foreign key',
        item,
        own(item.columns),
        { columns: own(item.columns), references },
        WRITERS,
        READERS,
      );
    }),
    // A list of values is judged with its column, which knows whether it grew.
    ...checks.map((item) => {
      const isList =
        item.columns.length === 1 &&
        source.columns.some(
          ({ name, allowedValues }) =>
            allowedValues && name === item.columns[0],
        );
      return fact(
        'check',
        item,
        own(item.columns),
        {
          columns: own(item.columns).sort(),
          expression: names.text(item.expression),
        },
        isList ? [] : WRITERS,
        [],
      );
    }),
    ...exclusions.map((item) =>
      fact(
        'exclusion',
        item,
        [],
        { definition: names.text(item.definition) },
        WRITERS,
        [],
      ),
    ),
    ...source.indexes.map(index),
    ...source.triggers.map((item) =>
      fact(
        'trigger',
        item,
        [],
        {
          name: item.name,
          columns: item.columns && own(item.columns),
          condition: names.text(item.condition),
          routine: item.routine && names.object(item.routine),
        },
        [],
        [],
      ),
    ),
  ];
}
