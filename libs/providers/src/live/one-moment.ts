import {
  CODES,
  SchemaError,
  type Diagnostic,
  type Model,
} from '@nx-schema/model';
import type { LiveCatalog } from './server';

// Most catalogs have no snapshots. Each of these gives nothing if the schema may have changed under it.

export interface Reading {
  outcome: Model | { thrown: unknown };
  found: Diagnostic[];
  fingerprint: string;
}

/** Where nothing at all is committed meanwhile, one digest is enough, and the server takes it while we build the model. */
export async function readIfQuiet(
  catalog: LiveCatalog,
  fingerprintNow: () => Promise<string>,
): Promise<Reading | undefined> {
  const before = await catalog.activity?.();
  let digest: Promise<string> | undefined;
  const reading = await read(catalog, () => {
    digest = fingerprintNow();
    // It is awaited below, unless the read has failed first.
    digest.catch(() => undefined);
  });
  const fingerprint = await (digest ?? fingerprintNow());
  return (await catalog.activity?.()) === before
    ? { ...reading, fingerprint }
    : undefined;
}

export async function readBetweenDigests(
  catalog: LiveCatalog,
  fingerprintNow: () => Promise<string>,
): Promise<Reading | undefined> {
  const fingerprint = await fingerprintNow();
  const reading = await read(catalog);
  return (await fingerprintNow()) === fingerprint
    ? { ...reading, fingerprint }
    : undefined;
}

async function read(
  catalog: LiveCatalog,
  onFetched?: () => void,
): Promise<Omit<Reading, 'fingerprint'>> {
  const found: Diagnostic[] = [];
  const outcome = await catalog
    .read(found, onFetched)
    .catch((thrown: unknown) => {
      if (endsSession(thrown)) throw thrown;
      return { thrown };
    });
  return { outcome, found };
}

/** Any other failure may come from an object that was dropped under the query. */
function endsSession(thrown: unknown): boolean {
  const final: string[] = [CODES.connectionLost, CODES.serverTimedOut];
  return (
    thrown instanceof SchemaError &&
    thrown.diagnostics.some(({ code }) => final.includes(code))
  );
}
