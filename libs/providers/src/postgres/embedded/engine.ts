import type { PGlite, Results } from '@electric-sql/pglite';
import { CODES, fail, type Position } from '@nx-schema/model';
import type { Statement } from '../script/statement';
import type { Failure } from './failure';

export type Outcome =
  { failure: Failure } | { failure?: undefined; rows: unknown[][] };

const CONTROLS_TRANSACTION =
  /^(begin|start|commit|end|rollback|abort|savepoint|release)\b/;

/** Runs statements so that one that fails leaves no trace, and can be run again. */
export class Engine {
  readonly #db: PGlite;
  readonly #onStatement: (position: Position) => void;
  #position: Position | undefined;

  constructor(db: PGlite, onStatement: (position: Position) => void) {
    this.#db = db;
    this.#onStatement = onStatement;
  }

  get inTransaction(): boolean {
    return this.#db.isInTransaction();
  }

  /** Runs one of the user's statements. */
  run({ sql, rows, position }: Statement): Promise<Outcome> {
    this.#position = position;
    this.#onStatement(position);
    return rows === undefined
      ? this.attempt(sql)
      : this.attempt(
          sql.replace(/\bfrom\s+stdin\b/i, "FROM '/dev/blob'"),
          new Blob([rows]),
        );
  }

  /** Runs SQL of our own, and tells whether it worked. */
  async succeeds(sql: string): Promise<boolean> {
    return !(await this.attempt(sql)).failure;
  }

  async attempt(sql: string, blob?: Blob): Promise<Outcome> {
    const guarded =
      this.inTransaction &&
      !CONTROLS_TRANSACTION.test(sql.slice(0, 10).toLowerCase());
    if (guarded) await this.#send('SAVEPOINT nx_schema');
    const outcome = await this.#send(sql, blob);
    if (guarded)
      await this.#send(
        `${outcome.failure ? 'ROLLBACK TO nx_schema; ' : ''}RELEASE nx_schema`,
      );
    return outcome;
  }

  async #send(sql: string, blob?: Blob): Promise<Outcome> {
    let result: Results | undefined;
    try {
      result = (await this.#db.exec(sql, { blob, rowMode: 'array' })).at(-1);
    } catch (thrown) {
      if (isFailure(thrown)) return { failure: thrown };
    }
    // After a fatal error PGlite answers everything with an empty success.
    if (!result?.command) {
      fail(
        CODES.statementFailed,
        'The statement crashed embedded PostgreSQL, as endless recursion does. Correct it, or leave its file out of "source.sql".',
        this.#position,
      );
    }
    return { rows: result.rows as unknown[][] };
  }
}

function isFailure(thrown: unknown): thrown is Failure {
  return (
    typeof thrown === 'object' &&
    thrown !== null &&
    'severity' in thrown &&
    thrown.severity === 'ERROR'
  );
}
