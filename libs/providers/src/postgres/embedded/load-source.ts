import type { PGlite } from '@electric-sql/pglite';
import { refuseErrors, type Diagnostic, type Position } from '@nx-schema/model';
import type { SqlSource } from '../../provider';
import { readScripts } from '../script/read-scripts';
import {
  keepableCount,
  keyOf,
  readCheckpoint,
  writeCheckpoint,
  type LoadState,
} from './checkpoint';
import { Engine } from './engine';
import { extensionsOf, type ExtensionModule } from './extensions';
import type { Load } from './load';
import { runChains } from './run-chains';

export interface Host {
  /** @param data A data folder to start from. */
  startDatabase(
    extensions: ExtensionModule[],
    data?: Uint8Array,
  ): Promise<PGlite>;
  /** Called as each statement starts, and with nothing after the last. */
  onStatement(position?: Position): void;
}

/** Fewer scripts than this run again sooner than a new checkpoint is written. */
const WORTH_KEEPING = 20;

/** Runs the source in embedded PostgreSQL, from its checkpoint if it has one that still holds. */
export async function loadSource(
  source: SqlSource,
  host: Host,
): Promise<{ db: PGlite; load: Load; extensions: ExtensionModule[] }> {
  const found: Diagnostic[] = [];
  const chains = readScripts(source, found);
  refuseErrors(found);
  const { bundled, missing } = extensionsOf(
    chains.flat().flatMap(({ statements }) => statements),
  );
  const fresh: LoadState = {
    diagnostics: [],
    defaultSchema: source.defaultSchema ?? 'public',
    searchPath: 'public',
    missingExtensions: missing,
    standInTypes: [],
    skippedRows: new Set(),
    applied: [],
  };

  const { checkpoint } = source;
  const [history = []] = chains;
  const keyFor = (scripts: number): string =>
    keyOf(history.slice(0, scripts), [
      checkpoint?.version,
      bundled,
      missing,
      fresh.defaultSchema,
    ]);
  const keepable = keepableCount(chains);
  const stored = checkpoint && readCheckpoint(checkpoint.file);
  const start =
    stored &&
    stored.scripts <= keepable &&
    stored.key === keyFor(stored.scripts)
      ? stored
      : undefined;

  const db = await host.startDatabase(bundled, start?.data);
  const engine = new Engine(db, (position) => {
    host.onStatement(position);
  });
  const load: Load = { ...(start?.state ?? fresh), engine };
  let done = start?.scripts ?? 0;
  if (checkpoint && (!start || keepable - done >= WORTH_KEEPING)) {
    // Taken first, as a repair rewrites the scripts.
    const key = keyFor(keepable);
    if (keepable > done) await runChains([history.slice(done, keepable)], load);
    host.onStatement();
    if (load.diagnostics.some(({ severity }) => severity === 'error'))
      refuseErrors([...found, ...load.diagnostics]);
    done = keepable;
    await writeCheckpoint(checkpoint.file, db, {
      key,
      scripts: done,
      state: { ...load, engine: undefined } as LoadState,
    });
  }
  await runChains([history.slice(done), ...chains.slice(1)], load);
  host.onStatement();
  load.diagnostics.unshift(...found);
  refuseErrors(load.diagnostics);
  return { db, load, extensions: bundled };
}
