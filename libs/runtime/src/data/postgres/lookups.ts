import { randomUUID } from 'node:crypto';
import type { PoolClient } from 'pg';

/** Opens a statement that reads one row by a unique key, outside any transaction. */
export const LOOKUP = '/* by key */ ';

/** Each costs memory in every connection. */
const MAX_NAMES = 200;
/** A pooler has given us a session that lacks the name, or has it already. */
const OTHER_SESSION = /^(26000|42P05)$/;
/** What a statement may fail with once its table has changed. */
const OUTDATED = /^(0A|22|26|42)/;

/** Runs lookups as prepared statements, as planning one takes the server longer than running it. */
export class Lookups {
  readonly #names = new Map<string, string>();
  /** Behind a pooler, no other process may mean another statement by our name. */
  readonly #prefix = randomUUID();
  #namesLeft = MAX_NAMES;

  async run(
    client: PoolClient,
    text: string,
    values: unknown[],
  ): Promise<unknown> {
    const name = this.#nameOf(text);
    if (!name) return client.query(text, values);
    try {
      return await client.query({ name, text, values });
    } catch (error) {
      const { code = '' } = error as { code?: string };
      if (!OUTDATED.test(code)) throw error;
      if (OTHER_SESSION.test(code)) {
        this.#names.clear();
        this.#namesLeft = 0;
      }
      const result = await client.query(text, values);
      // It works afresh, so the fault lay with the prepared one.
      this.#names.delete(text);
      return result;
    }
  }

  #nameOf(text: string): string | undefined {
    if (!this.#names.has(text) && this.#namesLeft > 0)
      this.#names.set(text, `${this.#prefix}-${this.#namesLeft--}`);
    return this.#names.get(text);
  }
}
