import { CODES, error } from '@nx-schema/model';
import { quoteName } from '../quote';
import type { Script } from '../script/read-scripts';
import { statementOf } from '../script/statement';
import { splitForeignKeys } from '../script/table-rewrites';
import { Cursor } from './cursor';
import { errorFor, mayNeedAnotherFile } from './failure';
import type { Load } from './load';
import type { Setback } from './repair';
import { runStatement } from './run-statement';

const MAX_ERRORS = 50;

/** Runs every chain to its end, adding what fails to the load's diagnostics. */
export async function runChains(chains: Script[][], load: Load): Promise<void> {
  if (load.defaultSchema !== 'public') {
    await load.engine.attempt(`CREATE SCHEMA ${quoteName(load.defaultSchema)}`);
    // After a checkpoint, an earlier script may have set another.
    if (load.searchPath === 'public')
      load.searchPath = `${quoteName(load.defaultSchema)}, public`;
  }
  await new Scheduler(chains, load).run();
}

/**
 * Lets the server find the order: a chain runs until it lacks something, waits
 * while the others run, and then goes on from the same statement.
 */
class Scheduler {
  readonly #load: Load;
  readonly #ready: Cursor[];
  readonly #blocked = new Map<Cursor, Setback>();
  readonly #waitingFor = new Map<string, Cursor[]>();
  /** By name, the chains that have yet to create an object. */
  readonly #creators = new Map<string, Set<Cursor>>();
  /** What failed statements were to create. To miss these is no news. */
  readonly #lost = new Set<string>();
  /** Chains at a statement that would do nothing, rather than fail, if it ran too early. */
  readonly #givingWay = new Set<Cursor>();
  #errors = 0;
  #progressed = false;

  constructor(chains: Script[][], load: Load) {
    this.#load = load;
    this.#ready = chains.map((scripts) => {
      const cursor = new Cursor(scripts, load);
      for (const { creates } of scripts.flatMap(
        ({ statements }) => statements,
      )) {
        if (creates)
          this.#creators.set(
            creates.name,
            (this.#creators.get(creates.name) ?? new Set<Cursor>()).add(cursor),
          );
      }
      return cursor;
    });
  }

  async run(): Promise<void> {
    while (this.#errors < MAX_ERRORS) {
      const cursor = this.#ready.shift();
      if (cursor) await this.#proceed(cursor, false);
      else if (this.#progressed && this.#blocked.size > 0) this.#retryAll();
      else if (this.#givingWay.size > 0) await this.#resumeGuarded();
      else if (this.#blocked.size === 0) return;
      else await this.#breakDeadlock();
    }
    this.#load.diagnostics.push(
      error(
        CODES.statementFailed,
        `Stopped after ${MAX_ERRORS} errors. Correct those above first.`,
      ),
    );
  }

  async #proceed(cursor: Cursor, lastResort: boolean): Promise<void> {
    this.#blocked.delete(cursor);

    await cursor.resume();
    for (; this.#errors < MAX_ERRORS; lastResort = false) {
      const { statement } = cursor;
      if (!statement) return;
      if (
        !this.#givingWay.delete(cursor) &&
        !lastResort &&
        this.#isEarly(cursor)
      ) {
        await cursor.pause();
        this.#givingWay.add(cursor);
        return;
      }
      const setback = await runStatement(
        statement,
        cursor,
        this.#load,
        lastResort,
      );
      if (setback && !lastResort && this.#isWorthWaiting(setback)) {
        await cursor.pause();
        this.#block(cursor, setback);
        return;
      }
      if (setback) {
        this.#report(setback);
        await cursor.advance(false);
      }
      this.#progressed = true;
      if (statement.creates) this.#announce(statement.creates.name, cursor);
    }
  }

  /** Whether its next statement is guarded, and names what another chain has yet to create. */
  #isEarly(cursor: Cursor): boolean {
    const { statement, inMigration } = cursor;
    if (
      !statement ||
      inMigration ||
      !/^(do |alter (\w+ ){1,2}if exists )/.test(statement.opening)
    )
      return false;
    const names = statement.sql.match(/"[^"]+"|[\p{L}\p{N}_$]+/gu) ?? [];
    return names.some(
      (name) =>
        this.#isPromised(cursor, name.replaceAll('"', '')) ||
        this.#isPromised(cursor, name.toLowerCase()),
    );
  }

  /** Runs those whose turn has come. If none has, they wait for each other, so the first goes. */
  async #resumeGuarded(): Promise<void> {
    const all = [...this.#givingWay];
    const due = all.filter((cursor) => !this.#isEarly(cursor));
    for (const cursor of due.length > 0 ? due : all.slice(0, 1))
      await this.#proceed(cursor, false);
  }

  /** Last resorts wait too, so that they never stand in for the user's own objects. */
  #isWorthWaiting({ failure }: Setback): boolean {
    const { missingExtensions, skippedRows } = this.#load;
    return (
      mayNeedAnotherFile(failure) ||
      missingExtensions.length > 0 ||
      skippedRows.size > 0
    );
  }

  #block(cursor: Cursor, setback: Setback): void {
    this.#blocked.set(cursor, setback);
    const name = setback.missing?.name;
    if (name === undefined) return;
    const waiting = this.#waitingFor.get(name);
    if (waiting) waiting.push(cursor);
    else this.#waitingFor.set(name, [cursor]);
  }

  /** Waking by name keeps a long line of files in reverse order linear. */
  #announce(name: string, creator: Cursor): void {
    this.#creators.get(name)?.delete(creator);
    for (const cursor of this.#waitingFor.get(name) ?? []) {
      if (this.#blocked.delete(cursor)) this.#ready.push(cursor);
    }
    this.#waitingFor.delete(name);
  }

  #retryAll(): void {
    this.#progressed = false;
    for (const cursor of this.#blocked.keys()) this.#ready.push(cursor);
    this.#blocked.clear();
    this.#waitingFor.clear();
  }

  /** Every chain waits. Moves on those that wait in vain, or else breaks a cycle. */
  async #breakDeadlock(): Promise<void> {
    const blocked = [...this.#blocked];
    const unpromised = blocked.filter(
      ([cursor, { missing }]) => !this.#isPromised(cursor, missing?.name),
    );
    // Nothing says who will add a column or a key, so those keep hope the longest.
    const hopeless = unpromised.filter(
      ([, { missing }]) => missing && missing.kind !== 'column',
    );
    if (
      hopeless.length === 0 &&
      blocked.some(([cursor, setback]) =>
        this.#postponeForeignKeys(cursor, setback),
      )
    )
      return;
    for (const [cursor] of hopeless.length > 0
      ? hopeless
      : [...unpromised, ...blocked].slice(0, 1)) {
      if (this.#blocked.has(cursor) && this.#errors < MAX_ERRORS)
        await this.#proceed(cursor, true);
    }
  }

  #isPromised(cursor: Cursor, name: string | undefined): boolean {
    return (
      name !== undefined &&
      [...(this.#creators.get(name) ?? [])].some(
        (creator) => creator !== cursor,
      )
    );
  }

  #postponeForeignKeys(cursor: Cursor, setback: Setback): boolean {
    const { statement, missing } = setback;
    if (
      statement.creates?.kind !== 'table' ||
      missing?.kind !== 'relation' ||
      !this.#isPromised(cursor, missing.name)
    )
      return false;
    const { table, foreignKeys } = splitForeignKeys(statement.sql);
    if (foreignKeys.length === 0) return false;
    cursor.splice(false, [statementOf(table, statement.position)]);
    this.#blocked.delete(cursor);
    this.#ready.push(
      cursor,
      ...foreignKeys.map((sql) =>
        cursor.fork(statementOf(sql, statement.position)),
      ),
    );
    return true;
  }

  #report({ statement, failure, missing }: Setback): void {
    const followsFromEarlier =
      missing !== undefined && this.#lost.has(missing.name);
    if (statement.creates) this.#lost.add(statement.creates.name);
    if (followsFromEarlier) return;
    this.#errors++;
    this.#load.diagnostics.push(errorFor(statement, failure));
  }
}
