import type { Script } from '../script/read-scripts';
import type { Statement } from '../script/statement';
import { errorFor } from './failure';
import type { Load } from './load';

const CHANGES_SESSION = /^(set|reset|select (pg_catalog \. )?set_config) /;

/** What works only in the transaction that migration tools wrap a file in. */
const NEEDS_TRANSACTION =
  /^(lock|set local|set constraints|declare|savepoint) /;

/**
 * How far a chain has run. It can be put aside and taken up again, and each of
 * its files gets a session of its own, as one file's settings are not another's.
 */
export class Cursor {
  readonly #scripts: Script[];
  readonly #load: Load;
  #script = 0;
  #statement = 0;
  #settings: Statement[] = [];
  #inTransaction: boolean;

  constructor(scripts: Script[], load: Load) {
    this.#scripts = scripts.filter(({ statements }) => statements.length > 0);
    this.#load = load;
    this.#inTransaction = needsTransaction(this.#scripts[0]);
  }

  /** The statement to run next; none at the end. */
  get statement(): Statement | undefined {
    return this.#scripts[this.#script]?.statements[this.#statement];
  }

  get inMigration(): boolean {
    return this.#scripts[this.#script]?.migration ?? false;
  }

  /** Restores the session that the next statement expects. */
  async resume(): Promise<void> {
    const { engine, searchPath } = this.#load;
    await engine.attempt(`SET search_path = ${searchPath}`);
    if (this.#inTransaction) await engine.attempt('BEGIN');
    for (const { sql } of this.#settings) await engine.attempt(sql);
  }

  /** Leaves the engine clean for another cursor. */
  async pause(): Promise<void> {
    const { engine, diagnostics } = this.#load;
    this.#inTransaction = engine.inTransaction;
    const failure = this.#inTransaction
      ? (await engine.attempt('COMMIT')).failure
      : undefined;
    const last = this.#scripts[this.#script]?.statements[this.#statement - 1];
    if (failure && last) diagnostics.push(errorFor(last, failure));
    await engine.attempt('RESET ALL');
  }

  /** Puts statements in the current one's place, or after it. */
  splice(keepCurrent: boolean, statements: Statement[]): void {
    this.#scripts[this.#script]?.statements.splice(
      this.#statement + Number(keepCurrent),
      Number(!keepCurrent),
      ...statements,
    );
  }

  /** A cursor for one statement that is to run apart, with this one's settings. */
  fork(statement: Statement): Cursor {
    return new Cursor(
      [{ statements: [...this.#settings, statement], migration: false }],
      this.#load,
    );
  }

  /** Moves past the current statement. */
  async advance(ran: boolean): Promise<void> {
    const { engine } = this.#load;
    const done = this.statement;
    if (ran && done && CHANGES_SESSION.test(done.opening))
      this.#settings.push(done);
    if (!engine.inTransaction)
      this.#settings = this.#settings.filter(
        ({ opening }) => !opening.startsWith('set local '),
      );
    this.#statement++;
    if (this.statement) return;

    await this.pause();
    await engine.attempt('DISCARD TEMP; DEALLOCATE ALL');
    this.#script++;
    this.#statement = 0;
    this.#settings = [];
    this.#inTransaction = needsTransaction(this.#scripts[this.#script]);
    if (this.#script < this.#scripts.length) await this.resume();
  }
}

/** Others run without one, so that `CONCURRENTLY` and new enum labels work. */
function needsTransaction(script: Script | undefined): boolean {
  return (
    script?.migration === true &&
    !script.statements.some(({ opening }) =>
      opening.includes(' concurrently '),
    ) &&
    script.statements.some(
      ({ opening, sql }) =>
        NEEDS_TRANSACTION.test(opening) ||
        /\bon\s+commit\s+(drop|delete)\b/i.test(sql),
    )
  );
}
