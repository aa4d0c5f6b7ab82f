import { CURRENT_VERSION, type Generation } from '@nx-schema/config';
import {
  canonicalModel,
  CODES,
  displayName,
  fail,
  groupBy,
  keyOf,
  warning,
  type Column,
  type Diagnostic,
  type Model,
  type QualifiedName,
  type Routine,
  type Table,
  type View,
} from '@nx-schema/model';
import type { Lifetime } from '../plan/plan';
import { writeRuleOf } from '../plan/properties';
import { kindOf } from '../value-kind';

/** What is not in every version, by `lifetimeKeyOf` it. */
export type Lifetimes = Map<string, Lifetime>;

export function lifetimeKeyOf(object: QualifiedName, column = ''): string {
  return `${'parameters' in object ? 'routine' : 'relation'} ${keyOf(object)}\0${column}`;
}

/** One thing in each version that has it, the oldest first. */
type Appearances<Item> = { version: string; item: Item }[];

/** The one model that code is generated from, for the versions that it has to run against. */
export function mergeVersions(
  current: Model,
  snapshots: Record<string, Model>,
  { mode, snapshots: names, target }: Generation['versions'],
  warnings: Diagnostic[],
): { model: Model; lifetimes: Lifetimes } {
  const lifetimes: Lifetimes = new Map();
  const modelOf = (name: string): Model => {
    const model = name === CURRENT_VERSION ? current : snapshots[name];
    return model?.provider === current.provider
      ? model
      : fail(
          CODES.configInvalid,
          `"versions" names ${JSON.stringify(name)}, which is no snapshot of ${current.provider}.`,
        );
  };
  if (!mode) return { model: current, lifetimes };
  if (mode === 'targeted')
    return {
      model: modelOf(target ?? names.at(-1) ?? CURRENT_VERSION),
      lifetimes,
    };
  if (names.length < 2)
    fail(
      CODES.configInvalid,
      `The mode ${mode} needs two or more "versions.snapshots". "${CURRENT_VERSION}" stands for the source.`,
    );

  const merger = new Merger(mode === 'adaptive', lifetimes, warnings);
  const versions = names.map((version) => ({
    version,
    item: modelOf(version),
  }));
  const all = <Item extends QualifiedName>(
    itemsOf: (model: Model) => Item[],
  ): Appearances<Item>[] => gather(versions, itemsOf, keyOf);
  const sources = all((model): (Table | View)[] => [
    ...model.tables,
    ...model.views,
  ])
    .filter((own) => merger.keeps(own, names, lifetimeKeyOf(latestOf(own))))
    .map((own) => merger.source(own));
  const model = {
    ...latestOf(versions),
    tables: sources.filter((source) => 'checks' in source),
    views: sources.filter((source) => 'materialized' in source),
    routines: all((one) => one.routines).flatMap((own) =>
      merger.routines(own, names),
    ),
    // A row that is read may hold a label of any version.
    enums: all((one) => one.enums).map((own) => ({
      ...latestOf(own),
      values: [...new Set(own.toReversed().flatMap(({ item }) => item.values))],
    })),
    compositeTypes: all((one) => one.compositeTypes).map(latestOf),
    domains: all((one) => one.domains).map(latestOf),
  };
  return { model: canonicalModel(model), lifetimes };
}

function latestOf<Item>(appearances: Appearances<Item>): Item {
  return (appearances.at(-1) as Appearances<Item>[number]).item;
}

/** In the order of the latest version, and then what only older ones have. */
function gather<Holder, Item>(
  holders: Appearances<Holder>,
  itemsOf: (holder: Holder) => Item[],
  identityOf: (item: Item) => string,
): Appearances<Item>[] {
  const all = holders
    .toReversed()
    .flatMap(({ version, item: holder }) =>
      itemsOf(holder).map((item) => ({ version, item })),
    );
  return [...groupBy(all, ({ item }) => identityOf(item)).values()].map((own) =>
    own.reverse(),
  );
}

class Merger {
  readonly #isAdaptive: boolean;
  readonly #lifetimes: Lifetimes;
  readonly #warnings: Diagnostic[];

  constructor(
    isAdaptive: boolean,
    lifetimes: Lifetimes,
    warnings: Diagnostic[],
  ) {
    this.#isAdaptive = isAdaptive;
    this.#lifetimes = lifetimes;
    this.#warnings = warnings;
  }

  /** @param among The versions that could have it. */
  keeps(own: Appearances<unknown>, among: string[], key: string): boolean {
    const has = among.map((name) =>
      own.some(({ version }) => version === name),
    );
    if (!has.includes(false)) return true;
    if (this.#isAdaptive)
      this.#lifetimes.set(key, {
        since: has[0] ? undefined : among[has.indexOf(true)],
        until: among[has.lastIndexOf(true) + 1],
      });
    return this.#isAdaptive;
  }

  source(own: Appearances<Table | View>): Table | View {
    const view = own.findLast(({ item }) => 'materialized' in item)?.item;
    const source = view ?? latestOf(own);
    const among = own.map(({ version }) => version);
    const columns = gather(
      own,
      (item) => item.columns,
      ({ name }) => name,
    ).flatMap((column) => this.#column(column, among, source));
    if (view) return { ...view, columns };

    const tables = own as Appearances<Table>;
    // A key holds if it is in every version that has its columns.
    const shared = <Key>(
      keysOf: (table: Table) => Key[],
      columnsOf: (key: Key) => (string | undefined)[],
      more: (key: Key) => unknown = () => 0,
    ): Key[] =>
      gather(tables, keysOf, (key) =>
        JSON.stringify([columnsOf(key), more(key)]),
      ).flatMap((key) => {
        const fits = (all: Column[]): boolean =>
          columnsOf(latestOf(key)).every((name) =>
            all.some((column) => column.name === name),
          );
        return fits(columns) &&
          key.length >= tables.filter(({ item }) => fits(item.columns)).length
          ? [latestOf(key)]
          : [];
      });
    const keys = tables.map(({ item }) => item.primaryKey?.columns.join('\0'));
    const [primaryKey] =
      new Set(keys).size === 1
        ? shared(
            (table) => [table.primaryKey ?? []].flat(),
            (key) => key.columns,
          )
        : [];
    if (!primaryKey && keys.some(Boolean))
      this.#warn(
        `${displayName(source)} has no key that is the same in every version, so it is read-only.`,
      );
    return {
      ...latestOf(tables),
      columns,
      primaryKey,
      uniqueConstraints: shared(
        (table) => table.uniqueConstraints,
        (key) => key.columns,
      ),
      indexes: shared(
        (table) => table.indexes,
        ({ keys: parts }) => parts.map(({ column }) => column),
        ({ unique, filter }) => [unique, filter],
      ),
      foreignKeys: shared(
        (table) => table.foreignKeys,
        (key) => key.columns,
        ({ references }) => references,
      ),
      triggers: gather(
        tables,
        (table) => table.triggers,
        ({ name }) => name,
      ).map(latestOf),
    };
  }

  routines(own: Appearances<Routine>, among: string[]): Routine[] {
    if (!this.keeps(own, among, lifetimeKeyOf(latestOf(own)))) return [];
    const having = new Set(own.map(({ version }) => version));
    const signatureOf = ({ item }: { item: Routine }): string =>
      JSON.stringify([
        item.parameters.map(({ name, type, mode }) => [name, type, mode]),
        item.result,
        item.resultSets,
      ]);
    const forms = [...groupBy(own, signatureOf).values()];
    const steady = forms.filter((form) => form.length >= having.size);
    if (steady.length < forms.length)
      this.#warn(
        `${displayName(latestOf(own))} takes or gives other things in some version, and that form is left out.`,
      );
    return steady.map(latestOf);
  }

  #column(
    own: Appearances<Column>,
    among: string[],
    source: Table | View,
  ): Column[] {
    const all = own.map(({ item }) => item);
    const latest = latestOf(own);
    const name = `${displayName(source)}.${latest.name}`;
    const isRequired =
      !('materialized' in source) &&
      all.some((column) => writeRuleOf(column) === 'required');
    if (
      new Set(
        all.map(
          ({ dataType }) =>
            `${kindOf(dataType)} ${dataType.arrayDimensions ?? 0}`,
        ),
      ).size > 1
    ) {
      this.#warn(
        `${name} is ${[...new Set(all.map(({ type }) => type))].join(' or ')}, by version. No one type is true of it, so it is left out.`,
      );
      return [];
    }
    if (!this.keeps(own, among, lifetimeKeyOf(source, latest.name))) {
      if (isRequired)
        this.#warn(
          `${name} is left out, but a new row needs it in ${own.map(({ version }) => version).join(', ')}. Give it a default there.`,
        );
      return [];
    }
    const inAll = <Key extends 'default' | 'identity'>(
      key: Key,
    ): Column[Key] | undefined =>
      all.every((column) => column[key] !== undefined)
        ? latest[key]
        : undefined;
    return [
      {
        ...latest,
        nullable: all.some(({ nullable }) => nullable),
        default: inAll('default'),
        identity:
          all.find(({ identity }) => identity?.generation === 'always')
            ?.identity ?? inAll('identity'),
        generated: all.find(({ generated }) => generated)?.generated,
        allowedValues: all.every(({ allowedValues }) => allowedValues)
          ? [
              ...new Set(
                all
                  .toReversed()
                  .flatMap(({ allowedValues = [] }) => allowedValues),
              ),
            ]
          : undefined,
      },
    ];
  }

  #warn(message: string): void {
    this.#warnings.push(warning(CODES.versionsDiffer, message));
  }
}
