import { setTimeout as sleep } from 'node:timers/promises';
import {
  findConnection,
  type Config,
  type LiveSource,
} from '@nx-schema/config';
import {
  canonicalModel,
  CODES,
  fail,
  fingerprint,
  withProgress,
  type Diagnostic,
  type Model,
} from '@nx-schema/model';
import type { Import, Reporter } from '../provider';
import type { Attempt } from './faults';
import { readBetweenDigests, readIfQuiet } from './one-moment';
import type { LiveCatalog, Server } from './server';
import { withCatalog } from './session';

const TRIES = 3;
const PAUSE_MS = 200;

export async function fingerprintLive(
  server: Server,
  config: Config,
  source: LiveSource,
  reporter: Reporter,
): Promise<string> {
  const attempt = await prepare(server, config, source, reporter);
  return withProgress('Hashing the catalog', () =>
    withCatalog(attempt, (catalog) => fingerprintOf(catalog, attempt)),
  );
}

/**
 * The model of one moment, and the fingerprint of that same moment.
 *
 * @param needsFingerprint Without it, the fingerprint may be empty.
 */
export async function readLive(
  server: Server,
  config: Config,
  source: LiveSource,
  reporter: Reporter,
  needsFingerprint: boolean,
): Promise<Import & { fingerprint: string }> {
  const warnings: Diagnostic[] = [];
  const attempt = await prepare(server, config, source, {
    ...reporter,
    warn: (warning) => warnings.push(warning),
  });
  const read = async (
    catalog: LiveCatalog,
  ): Promise<Import & { fingerprint: string }> => {
    const fingerprintNow = (): Promise<string> =>
      fingerprintOf(catalog, attempt);
    let reading =
      catalog.activity &&
      (await readIfQuiet(
        catalog,
        needsFingerprint ? fingerprintNow : () => Promise.resolve(''),
      ));
    for (let tries = 0; !reading && tries < TRIES; tries++) {
      await sleep(PAUSE_MS * tries);
      reading = await readBetweenDigests(catalog, fingerprintNow);
    }
    if (!reading)
      fail(
        CODES.schemaChanging,
        `The schema of ${attempt.target.place} changed while it was being read, ${TRIES} times over. Let the migration end, and run it again.`,
        source.position,
      );
    const { outcome, found, fingerprint } = reading;
    if ('thrown' in outcome) throw outcome.thrown;
    refuseEmpty(outcome, attempt);
    return {
      model: canonicalModel(outcome),
      definitions: [],
      warnings: [...warnings, ...found],
      fingerprint,
    };
  };
  return withProgress('Reading the catalog', () => withCatalog(attempt, read));
}

async function prepare(
  server: Server,
  config: Config,
  source: LiveSource,
  reporter: Reporter,
): Promise<Attempt> {
  const { connection, environment, warnings } = await findConnection(
    config,
    source,
  );
  for (const warning of warnings) reporter.warn?.(warning);
  reporter.note?.(`Environment: ${environment}`);
  reporter.note?.(`Connection: from ${connection.origin}`);
  const target = server.locate(connection, config);
  reporter.note?.(
    `Database: ${[`${config.provider} at ${target.place}`, ...target.details].join(', ')}`,
  );
  return { config, server, connection, target };
}

async function fingerprintOf(
  catalog: LiveCatalog,
  { target }: Attempt,
): Promise<string> {
  return fingerprint([target.place, await catalog.digest()]);
}

/** It is nearly always the wrong database, and would wipe the generated code. */
function refuseEmpty(
  { tables, views, routines }: Model,
  { config, connection, target }: Attempt,
): void {
  if (tables.length + views.length + routines.length === 0)
    fail(
      CODES.schemaEmpty,
      `${target.place} is empty: it has no table, view or routine that this login can see. Run its migrations, or check the connection from ${connection.origin}.`,
      config.source.position,
    );
}
