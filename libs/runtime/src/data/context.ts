import { AsyncLocalStorage } from 'node:async_hooks';
import { sql, type Kysely, type QueryResult } from 'kysely';
import type { Engine, Sql, Values } from './engine.js';
import type { TableMap } from './map.js';
import type { Actor } from './repository.js';
import { Table } from './table.js';
import type { Versions } from './versions.js';

/** A transaction or a savepoint. What is started in it takes turns, so that a rollback undoes no neighbour. */
interface Scope {
  db: unknown;
  outer: Scope | undefined;
  depth: number;
  isOpen: boolean;
  last: Promise<unknown>;
}

const scopes = new AsyncLocalStorage<Scope>();

export type ActorSource = Actor | (() => Actor | undefined);

/** Where a set of repositories runs its statements: on the pool, or in one transaction. */
export class Context<Database = unknown> {
  /** For queries of your own. In a transaction, it is that transaction. */
  readonly db: Kysely<Database>;
  readonly engine: Engine;
  /** Present in code that adapts to several versions of the schema. */
  readonly versions: Versions | undefined;
  readonly #actor: ActorSource | undefined;
  readonly #root: Scope;
  /** What to take back if the transaction is rolled back, the latest last. */
  readonly #undos: (() => void)[] = [];

  constructor(
    db: Kysely<Database>,
    engine: Engine,
    actor?: ActorSource,
    versions?: Versions,
  ) {
    this.versions = versions;
    this.db = db;
    this.engine = engine;
    this.#actor = actor;
    this.#root = {
      db,
      outer: undefined,
      depth: 0,
      isOpen: true,
      last: Promise.resolve(),
    };
  }

  get actor(): Actor | undefined {
    return typeof this.#actor === 'function' ? this.#actor() : this.#actor;
  }

  table(map: TableMap): Table {
    return Table.of(this.versions?.narrow(map) ?? map, this.engine);
  }

  run(statement: Sql): Promise<QueryResult<Values>> {
    const execute = (): Promise<QueryResult<Values>> =>
      statement.execute(this.db) as Promise<QueryResult<Values>>;
    return this.db.isTransaction ? this.#inTurn(execute) : execute();
  }

  /** Outside a transaction, there is nothing to roll back. */
  onRollback(undo: () => void): void {
    if (this.db.isTransaction) this.#undos.push(undo);
  }

  /** Commits if `work` resolves. Inside another transaction it takes a savepoint, and undoes only its own work. */
  transaction<Result>(
    work: (context: Context<Database>) => Promise<Result>,
  ): Promise<Result> {
    if (this.db.isTransaction)
      return this.#inTurn((scope) => this.#savepoint(scope, work));
    let inner: Context<Database> | undefined;
    return this.db
      .transaction()
      .execute(async (db) => {
        inner = new Context(db, this.engine, this.#actor, this.versions);
        const result = await work(inner);
        // If `work` caught a failed statement, COMMIT could roll back in silence.
        await inner.run(sql`select 1`);
        return result;
      })
      .catch((error: unknown) => {
        if (inner) inner.#undo(0);
        throw error;
      });
  }

  /** For statements that nobody may come between. It needs no savepoint. */
  together<Result>(
    work: (context: Context<Database>) => Promise<Result>,
  ): Promise<Result> {
    if (this.db.isTransaction)
      return this.#inTurn((scope) => this.#within(scope, work));
    return this.db
      .transaction()
      .execute((db) =>
        work(new Context(db, this.engine, this.#actor, this.versions)),
      );
  }

  async #savepoint<Result>(
    outer: Scope,
    work: (context: Context<Database>) => Promise<Result>,
  ): Promise<Result> {
    const { set, undo, release } = this.engine.savepoint;
    const say = async (step: typeof release): Promise<unknown> =>
      step && sql.raw(step(`nested_${outer.depth}`)).execute(this.db);
    await say(set);
    const mark = this.#undos.length;
    try {
      const result = await this.#within(outer, work);
      await say(release);
      return result;
    } catch (error) {
      this.#undo(mark);
      // Where this fails too, the whole transaction is gone, and the first error says why.
      await say(undo)
        .then(() => say(release))
        .catch(() => undefined);
      throw error;
    }
  }

  #undo(mark: number): void {
    for (const undo of this.#undos.splice(mark).reverse()) undo();
  }

  async #within<Result>(
    { depth }: Scope,
    work: (context: Context<Database>) => Promise<Result>,
  ): Promise<Result> {
    const scope: Scope = {
      db: this.db,
      outer: scopes.getStore(),
      depth: depth + 1,
      isOpen: true,
      last: Promise.resolve(),
    };
    try {
      return await scopes.run(scope, () => work(this));
    } finally {
      scope.isOpen = false;
      await scope.last;
    }
  }

  #inTurn<Result>(work: (scope: Scope) => Promise<Result>): Promise<Result> {
    let found = scopes.getStore();
    while (found && !(found.isOpen && found.db === this.db))
      found = found.outer;
    const scope = found ?? this.#root;
    const result = scope.last.then(() => work(scope));
    scope.last = result.catch(() => undefined);
    return result;
  }
}
