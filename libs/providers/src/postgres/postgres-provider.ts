import type { Provider } from '../provider';
import { runInWorker } from './embedded/run-in-worker';
import { fingerprintStatements } from './script/fingerprint-statements';

export const postgresProvider: Provider = {
  importSql: (source) => runInWorker('import', source),
  fingerprintStatements,
  embed: (source) => runInWorker('embed', source),
};
