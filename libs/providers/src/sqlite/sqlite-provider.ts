import { fingerprint } from '@nx-schema/model';
import { selectOf } from '../live/catalog-queries';
import { ONLY_SCHEMA } from '../live/model-parts';
import type { Provider } from '../provider';
import { findSqlSource } from '../sql-files/find-sql-source';
import { fingerprintFiles } from '../sql-files/fingerprint-files';
import { hashOf } from '../sql-text/print';
import { faultOf, locate } from './connect';
import { embedFiles, importFiles, readChains } from './import-files';
import { OBJECTS } from './queries';
import { readCatalog } from './read-catalog';

export const sqliteProvider: Provider = {
  files: {
    read: importFiles,
    embed: embedFiles,
    fingerprint: (config, saw) =>
      fingerprintFiles(findSqlSource(config).source, saw),
    fingerprintStatements: (config) =>
      fingerprint(
        readChains(config)
          .chains.flat()
          .map(({ tokens }) => hashOf(tokens)),
      ),
  },
  server: {
    locate,
    faultOf,
    greet: (query, { defaultSchema = ONLY_SCHEMA }) =>
      Promise.resolve({
        digest: async () => JSON.stringify(await query(selectOf(OBJECTS))),
        read: (warnings) => readCatalog(query, defaultSchema, warnings),
      }),
  },
};
