import type { Provider } from '../provider';
import { findSqlSource } from '../sql-files/find-sql-source';
import { runInWorker } from './embedded/run-in-worker';
import { fingerprintFiles } from './fingerprint-files';
import { fingerprintStatements } from './script/fingerprint-statements';

export const postgresProvider: Provider = {
  async read(config) {
    const { source, warnings } = findSqlSource(config);
    const imported = await runInWorker('import', source);
    return { ...imported, warnings: [...warnings, ...imported.warnings] };
  },
  fingerprint: (config) => fingerprintFiles(findSqlSource(config).source),
  fingerprintStatements: (config) =>
    fingerprintStatements(findSqlSource(config).source),
  embed: (config) => runInWorker('embed', findSqlSource(config).source),
};
