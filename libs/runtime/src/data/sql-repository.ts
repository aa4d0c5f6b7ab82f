import { applyChanges } from './apply-changes.js';
import { ChangeSet, isTracked, type Tracked } from './change-set.js';
import type { Context } from './context.js';
import type { Values } from './engine.js';
import { UniqueViolationError } from './errors.js';
import type {
  Repository,
  SoftDeleteRepository,
  WriteOptions,
} from './repository.js';
import type { Change, EntityOf, Saved, WritableShape } from './shape.js';
import { SqlKeyedRepository } from './sql-read-repository.js';
import { Writer } from './writer.js';

/** The view models that are being saved. */
const saving = new WeakMap<object, Promise<unknown>>();

export class SqlRepository<S extends WritableShape, Database = unknown>
  extends SqlKeyedRepository<S, Database>
  implements Repository<S>
{
  async create(
    values: S['insert'],
    options?: WriteOptions,
  ): Promise<EntityOf<S>> {
    const rows = await this.writer(options).insert([this.stored(values)]);
    return this.results(rows)[0] as EntityOf<S>;
  }

  async createMany(
    rows: readonly S['insert'][],
    options?: WriteOptions,
  ): Promise<EntityOf<S>[]> {
    const stored = rows.map((row) => this.stored(row));
    return rows.length > 0
      ? this.results(await this.writer(options).insert(stored))
      : [];
  }

  async update(
    key: S['key'],
    changes: S['update'],
    options?: WriteOptions,
  ): Promise<EntityOf<S> | undefined> {
    return this.result(
      await this.writer(options).update(
        { key: this.stored(key) },
        this.stored(changes),
      ),
    );
  }

  async replace(
    key: S['key'],
    values: S['update'],
    options?: WriteOptions & { keep?: readonly (keyof S['row'])[] },
  ): Promise<EntityOf<S> | undefined> {
    const { columns, map } = this.table;
    const kept: PropertyKey[] = [
      ...(map.key ?? []),
      ...Object.values(map.audit ?? {}),
      ...(options?.keep ?? []),
    ];
    const resets = columns.filter(
      ({ property, identity, write = 'update' }) =>
        write === 'update' && !identity && !kept.includes(property),
    );
    return this.result(
      await this.writer(options).update(
        { key: this.stored(key) },
        this.stored(values),
        resets,
      ),
    );
  }

  /** In steps, as MySQL's own statement would update on any unique key, and SQL Server's can race. */
  async upsert(
    given: S['insert'],
    options?: WriteOptions & { by?: S['unique'] },
  ): Promise<EntityOf<S>> {
    const { table } = this;
    const values = this.stored(given);
    const by =
      options?.by?.map((property) => table.column(property)) ?? table.key;
    if (by.some(({ property }) => (values[property] ?? null) === null))
      return this.create(given, options);
    const changes = Object.fromEntries(
      table
        .entriesOf(values)
        .filter(
          ([column]) => !by.includes(column) && !table.key.includes(column),
        )
        .map(([{ property }, value]) => [property, value]),
    );
    const update = (): Promise<Values | undefined> =>
      this.writer(options).update({ key: values, by }, changes);
    const insert = async (context: Context): Promise<Values> =>
      (await this.writer(options, context).insert([values]))[0] ?? {};

    const saved =
      (await update()) ??
      (await (this.context as Context)
        .transaction(insert)
        .catch(async (error: unknown) => {
          // Someone else has just created it.
          const row =
            error instanceof UniqueViolationError ? await update() : undefined;
          if (!row) throw error;
          return row;
        }));
    return this.result(saved) as EntityOf<S>;
  }

  async delete(key: S['key'], options?: WriteOptions): Promise<boolean> {
    return this.writer(options).delete(this.stored(key));
  }

  applyChanges<
    Models extends (EntityOf<S> & Tracked) | readonly (EntityOf<S> & Tracked)[],
  >(models: Models, options?: WriteOptions): Promise<Models>;
  applyChanges(
    graphs: readonly Change<S>[],
    options?: WriteOptions,
  ): Promise<Saved<S>[]>;
  applyChanges(
    graph: Change<S>,
    options?: WriteOptions,
  ): Promise<Saved<S> | undefined>;
  async applyChanges(graph: unknown, options?: WriteOptions): Promise<unknown> {
    const given = [graph].flat();
    const changes = new ChangeSet(this.table.declared, given);
    const { viewModels } = changes;
    // A second save of a new row would insert it again, so it waits and then sees what is left to do.
    const earlier = viewModels.map((model) => saving.get(model)).find(Boolean);
    if (earlier)
      return earlier.then(() => this.applyChanges(graph as never, options));

    const save = applyChanges(
      this.context as Context,
      changes.graphs,
      options?.actor,
    )
      .then((rowOf) => {
        this.context.onRollback(changes.accept(rowOf));
        return rowOf;
      })
      .finally(() => {
        for (const model of viewModels) saving.delete(model);
      });
    const settled = save.catch(() => undefined);
    for (const model of viewModels) saving.set(model, settled);
    const rowOf = await save;
    if (given.some(isTracked)) return graph;
    const saved = this.results(
      given
        .map((root) => rowOf(changes.copyOf(root)))
        .filter((row) => row !== undefined),
    );
    return Array.isArray(graph) ? saved : saved[0];
  }

  protected result(row: Values | undefined): EntityOf<S> | undefined {
    return row && this.results([row])[0];
  }

  protected writer(
    options?: WriteOptions,
    context = this.context as Context,
  ): Writer {
    return new Writer(context, this.table, options?.actor);
  }
}

export class SqlSoftDeleteRepository<
  S extends WritableShape,
  Database = unknown,
>
  extends SqlRepository<S, Database>
  implements SoftDeleteRepository<S>
{
  async restore(
    key: S['key'],
    options?: WriteOptions,
  ): Promise<EntityOf<S> | undefined> {
    return this.result(await this.writer(options).restore(this.stored(key)));
  }

  async purge(key: S['key']): Promise<boolean> {
    return this.writer().purge(this.stored(key));
  }
}
