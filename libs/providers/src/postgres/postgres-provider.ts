import type { Provider } from '../provider';
import { findSqlSource } from '../sql-files/find-sql-source';
import { fingerprintFiles } from '../sql-files/fingerprint-files';
import { runInWorker } from './embedded/run-in-worker';
import { faultOf, locate } from './live/connect';
import { DIGEST } from './live/digest';
import { fingerprintStatements } from './script/fingerprint-statements';

export const postgresProvider: Provider = {
  files: {
    async read(config) {
      const { source, warnings } = findSqlSource(config);
      const imported = await runInWorker('import', source);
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
        async read() {
          // It brings a parser that the fingerprint has no use for.
          const { readCatalog } = await import('./catalog/read-catalog');
          return readCatalog(query, { defaultSchema, timeoutSeconds });
        },
      }),
  },
};
