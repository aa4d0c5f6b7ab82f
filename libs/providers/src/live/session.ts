import { explainFault, faultError, type Attempt } from './faults';
import type { LiveCatalog, Query } from './server';

/** A polite goodbye gets this long before the line is cut. */
const CLOSE_MS = 1000;
const GRACE_MS = 20;

/** Opens a connection for the length of `use`. Every failure of the driver becomes a diagnostic. */
export async function withCatalog<Result>(
  attempt: Attempt,
  use: (catalog: LiveCatalog) => Promise<Result>,
): Promise<Result> {
  const { config, server, target } = attempt;
  const ending = new AbortController();
  const guarded = async <Value>(
    step: () => Promise<Value>,
    isOpen: boolean,
  ): Promise<Value> => {
    // Nothing waits a second time for a server that has stopped answering.
    ending.signal.throwIfAborted();
    try {
      return await within(config.timeoutSeconds * 1000, step, () => {
        const late = faultError('timeout', attempt);
        ending.abort(late);
        return late;
      });
    } catch (thrown) {
      throw explainFault(thrown, attempt, isOpen);
    }
  };

  try {
    const session = await guarded(() => target.open(ending.signal), false);
    const query: Query = (sql) => guarded(() => session.query(sql), true);
    const result = await use(await server.greet(query, config));
    // The work is done, so a failure to leave is no failure of it.
    await within(
      CLOSE_MS,
      () => session.close(),
      () => new Error(),
    ).catch(() => undefined);
    return result;
  } finally {
    ending.abort();
  }
}

function within<Value>(
  milliseconds: number,
  step: () => Promise<Value> | Value,
  onLate: () => Error,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  return new Promise<Value>((resolve, reject) => {
    timer = setTimeout(() => {
      // If it was we who were busy, the answer may be waiting to be read.
      timer = setTimeout(() => {
        reject(onLate());
      }, GRACE_MS);
    }, milliseconds);
    Promise.resolve(step()).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
  });
}
