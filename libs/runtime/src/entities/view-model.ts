import { observed, without } from './observed-list.js';

type Values = Record<string, unknown>;

/** `detached` has no row: it was deleted and saved, or deleted before it was ever saved. */
export type ViewModelState =
  'added' | 'unchanged' | 'modified' | 'deleted' | 'detached';

export type ViewModelChange =
  | { kind: 'property'; name: string; value: unknown; previous: unknown }
  | { kind: 'collection'; name: string; added: object[]; removed: object[] };

/** A new row that may leave its foreign keys to the rows that it is saved with. */
export type Draft<New, Filled extends keyof New> = Omit<New, Filled> &
  Partial<New>;

/** What `applyChanges` needs to know. */
export interface Tracking {
  state: ViewModelState;
  values: Values;
  changed: string[];
  relations: [
    name: string,
    Record<'held' | 'added' | 'removed', object[]>,
    isCleared: boolean,
  ][];
  /** Takes the row as it was saved, or null if it was deleted. It gives the way back, for a rollback. */
  accept(row: Values | null | undefined): () => void;
}

/** A relation to one row is a list of one or of none. */
interface Contents {
  values: Values;
  related: Record<string, object[]>;
}

/** For each row, the owner that last took it into a relation of each name. */
const adopters = new WeakMap<object, Map<string, object>>();

/** A row that announces its changes and remembers them until they are saved. */
export abstract class ViewModel<Fields extends object, Given extends object> {
  #values: Values;
  readonly #related: Contents['related'] = {};
  readonly #lists = new Map<string, object[]>();
  /** As in the database. Absent while there is no row. */
  #stored: Contents | undefined;
  #isDeleted = false;
  readonly #listeners = new Set<(change: ViewModelChange) => void>();

  /** A new row, which `applyChanges` inserts. What the database fills in is undefined until then. */
  constructor(values: Given | Fields) {
    this.#values = {
      ...(values instanceof ViewModel ? values.#values : values),
    } as Values;
  }

  get $state(): ViewModelState {
    if (this.#isDeleted) return this.#stored ? 'deleted' : 'detached';
    if (!this.#stored) return 'added';
    return this.$changed.length > 0 ? 'modified' : 'unchanged';
  }

  /** The properties and relations that differ from the database's. */
  get $changed(): string[] {
    return [
      ...this.#changedValues(this.#stored),
      ...Object.keys(this.#related).filter((name) => {
        const [now = [], before = []] = [
          this.#related[name],
          this.#stored?.related[name],
        ];
        return (
          this.#isCleared(name) ||
          now.length !== before.length ||
          without(now, before).length > 0
        );
      }),
    ];
  }

  /** The listener hears each change, those of `$state` too. Call the result to stop. */
  $subscribe(listener: (change: ViewModelChange) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Marks the row, for `applyChanges` to delete. */
  $delete(): void {
    this.#watch(() => (this.#isDeleted = true));
  }

  /** Drops its own changes. */
  $revert(): void {
    this.#watch(() => {
      this.#isDeleted = false;
      if (this.#stored) this.#restore(this.#stored);
    });
  }

  /** The row's own values. */
  toJSON(): Fields {
    return { ...this.#values } as Fields;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return { $state: this.$state, ...this.#values };
  }

  /** For repositories: it is in the database as it stands, with these related rows. */
  $load(related: Record<string, object[]>): void {
    this.#restore({ values: this.#values, related });
    this.#stored = this.#copy();
  }

  /** For repositories. */
  $track(): Tracking {
    const sent = this.#copy();
    const stored = this.#stored;
    return {
      state: this.$state,
      values: sent.values,
      changed: this.#changedValues(stored),
      relations: Object.entries(sent.related).map(([name, held]) => [
        name,
        {
          held,
          added: without(held, stored?.related[name]),
          // A row that has moved to another owner is that one's to save.
          removed: without(stored?.related[name] ?? [], held).filter(
            (item) => !this.#hasLost(name, item),
          ),
        },
        this.#isCleared(name),
      ]),
      accept: (row) => this.#accept(sent, row),
    };
  }

  /** The relations whose rows may have several owners at once. */
  protected $shared(): readonly string[] {
    return [];
  }

  protected $get<Name extends keyof Fields>(name: Name): Fields[Name] {
    return (this.#values as Fields)[name];
  }

  protected $set<Name extends keyof Fields>(
    name: Name,
    value: Fields[Name],
  ): void {
    this.#watch(() => ((this.#values as Fields)[name] = value));
  }

  /** Undefined until it is loaded or set. */
  protected $one(name: string): never {
    const items = this.#related[name];
    return (items && (items[0] ?? null)) as never;
  }

  protected $many<Item extends object>(name: string): Item[] {
    const list =
      this.#lists.get(name) ??
      observed((this.#related[name] ??= []), (change) => this.#watch(change));
    this.#lists.set(name, list);
    return list as Item[];
  }

  protected $relate(
    name: string,
    value: object | readonly object[] | null | undefined,
  ): void {
    if (value === undefined) return;
    if (Array.isArray(value)) this.$many(name);
    const items = [value ?? []].flat();
    this.#watch(() => {
      this.#fill(name, items);
    });
  }

  /** A relation to one row has been set to null, loaded or not. */
  #isCleared(name: string): boolean {
    return (
      !this.#lists.has(name) &&
      this.#related[name]?.length === 0 &&
      this.#stored !== undefined &&
      this.#stored.related[name]?.length !== 0
    );
  }

  #hasLost(name: string, item: object): boolean {
    const owner = adopters.get(item)?.get(name) ?? this;
    return (
      owner !== this &&
      owner.constructor === this.constructor &&
      !this.$shared().includes(name)
    );
  }

  #accept(sent: Contents, row: Values | null | undefined): () => void {
    const [stored, wasDeleted] = [this.#stored, this.#isDeleted];
    const settle = (
      contents: Contents,
      state: Contents | undefined,
      isDeleted: boolean,
    ): void => {
      this.#watch(() => {
        this.#restore(contents);
        [this.#stored, this.#isDeleted] = [state, isDeleted];
      });
    };
    const before = this.#copy();
    if (row === null) settle(before, undefined, true);
    else if (stored ?? row) {
      const values = row ?? sent.values;
      // What was edited while the save was under way stays a change.
      const edits = this.#changedValues(sent).map((name): [string, unknown] => [
        name,
        this.#values[name],
      ]);
      settle(
        {
          values: { ...values, ...Object.fromEntries(edits) },
          related: living(before.related),
        },
        { values: { ...values }, related: living(sent.related) },
        wasDeleted,
      );
    }
    const after = this.#copy();
    return () => {
      const edits = this.#changedValues(after).map(
        (name): [string, unknown] => [name, this.#values[name]],
      );
      settle(
        {
          ...before,
          values: { ...before.values, ...Object.fromEntries(edits) },
        },
        stored,
        wasDeleted,
      );
    };
  }

  #changedValues(since: Contents | undefined): string[] {
    return Object.keys(this.#values).filter(
      (name) => !isSame(this.#values[name], since?.values[name]),
    );
  }

  #copy(): Contents {
    return {
      values: { ...this.#values },
      related: Object.fromEntries(
        Object.entries(this.#related).map(([name, items]) => [
          name,
          [...items],
        ]),
      ),
    };
  }

  #restore({ values, related }: Contents): void {
    this.#values = { ...values };
    for (const name of Object.keys({ ...this.#related, ...related })) {
      const items = related[name];
      if (items ?? this.#lists.has(name)) this.#fill(name, items ?? []);
      else Reflect.deleteProperty(this.#related, name);
    }
  }

  /** In place, as someone may hold the list. */
  #fill(name: string, items: readonly object[]): void {
    const list = (this.#related[name] ??= []);
    list.length = 0;
    for (const item of items) list.push(item);
  }

  /** Makes a change, and announces all that differs after it. */
  #watch<Result>(change: () => Result): Result {
    const [before, state] = [this.#copy(), this.$state];
    const result = change();
    const changes: ViewModelChange[] = [];
    const compare = (name: string, value: unknown, previous: unknown): void => {
      if (!isSame(value, previous))
        changes.push({ kind: 'property', name, value, previous });
    };
    for (const name of Object.keys({ ...before.values, ...this.#values }))
      compare(name, this.#values[name], before.values[name]);
    for (const name of Object.keys({ ...before.related, ...this.#related })) {
      const [now = [], then = []] = [this.#related[name], before.related[name]];
      const added = without(now, then);
      for (const item of added.filter(Boolean))
        adopters.set(
          item,
          (adopters.get(item) ?? new Map<string, object>()).set(name, this),
        );
      if (!this.#lists.has(name))
        compare(name, now[0] ?? null, then[0] ?? null);
      else if (
        now.length !== then.length ||
        now.some((item, index) => item !== then[index])
      )
        changes.push({
          kind: 'collection',
          name,
          added,
          removed: without(then, now),
        });
    }
    compare('$state', this.$state, state);
    for (const made of changes)
      for (const listener of [...this.#listeners]) listener(made);
    return result;
  }
}

function living(related: Contents['related']): Contents['related'] {
  const lives = (item: object): boolean =>
    !(item instanceof ViewModel) || item.$state !== 'detached';
  return Object.fromEntries(
    Object.entries(related).map(([name, items]) => [name, items.filter(lives)]),
  );
}

function isSame(a: unknown, b: unknown): boolean {
  return a instanceof Date && b instanceof Date
    ? a.getTime() === b.getTime()
    : Object.is(a, b);
}
