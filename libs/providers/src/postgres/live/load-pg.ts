import type * as Pg from 'pg';

/**
 * As it loads, the driver asks `navigator` where it runs. Node 20 has none, so
 * the driver would load all of `fetch` to find out, which takes longer than itself.
 */
export function loadPg(): typeof Pg {
  const isLent = !('navigator' in globalThis);
  if (isLent) Reflect.set(globalThis, 'navigator', { userAgent: 'Node.js' });
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- nothing else may run while the global is there
    return require('pg') as typeof Pg;
  } finally {
    if (isLent) Reflect.deleteProperty(globalThis, 'navigator');
  }
}
