import type { Provider } from '../provider';
import { findSqlSource } from '../sql-files/find-sql-source';
import { fingerprintFiles } from '../sql-files/fingerprint-files';
import { runInWorker } from './embedded/run-in-worker';
import { faultOf, locate } from './live/connect';
import { DIGEST } from './live/digest';
import { fingerprintStatements } from './script/fingerprint-statements';

export const postgresProvider: Provider = {
  files: {
    async read(config, checkpoint) {
      const { source, warnings } = findSqlSource(config);
      const imported = await runInWorker('import', { ...source, checkpoint });
      return { ...imported, warnings: [...warnings, ...imported.warnings] };
    },
    fingerprint: (config, saw) =>
      fingerprintFiles(findSqlSource(config).source, saw),
    fingerprintStatements: (config) =>
      fingerprintStatements(findSqlSource(config).source),
    embed: (config) => runInWorker('embed', findSqlSource(config).source),
  },
  server: {
    locate,
    faultOf,
    greet: (query, { defaultSchema, timeoutSeconds }) =>
      Promise.resolve({
        digest: async () => JSON.stringify(await query(DIGEST)),
        activity: async () =>
          JSON.stringify(
            await query('SELECT pg_catalog.txid_current_snapshot()::text'),
          ),
        async read(_warnings, onFetched) {
          // The fingerprint has no use for it.
          const { readCatalog } = await import('./catalog/read-catalog');
          return readCatalog(query, {
            defaultSchema,
            timeoutSeconds,
            onFetched,
          });
        },
      }),
  },
};
