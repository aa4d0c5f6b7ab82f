import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Extension } from '@electric-sql/pglite';

export interface OpenDatabase {
  /** A URL, or the options of a `pg` pool. */
  connection: string | { max: number };
  close(): Promise<void>;
}

interface EmbeddedSettings {
  extensions: { module: string; export: string }[];
  searchPath: string;
}

/** The server at `DATABASE_URL`, or else the copy that the `serve` target loaded. */
export async function openDatabase(): Promise<OpenDatabase> {
  const { DATABASE_URL, EMBEDDED_DATABASE } = process.env;
  if (DATABASE_URL)
    return { connection: DATABASE_URL, close: () => Promise.resolve() };
  if (EMBEDDED_DATABASE) return openEmbedded(EMBEDDED_DATABASE);
  throw new Error('Set DATABASE_URL, or start the API with its serve target.');
}

/** PGlite loads only here, so a deployed API does not need it installed. */
async function openEmbedded(folder: string): Promise<OpenDatabase> {
  const { PGlite } = await import('@electric-sql/pglite');
  const { createPgConfig } = await import('@electric-sql/pglite/node-postgres');
  const settings = JSON.parse(
    await readFile(join(folder, 'settings.json'), 'utf8'),
  ) as EmbeddedSettings;

  const extensions: Record<string, Extension> = {};
  for (const { module, export: name } of settings.extensions) {
    const extension = ((await import(module)) as Record<string, Extension>)[
      name
    ];
    if (extension) extensions[name] = extension;
  }
  const data = new Uint8Array(await readFile(join(folder, 'data.tar')));
  const db = await PGlite.create({ extensions, loadDataDir: new Blob([data]) });
  await db.exec(`SET search_path = ${settings.searchPath}`);

  // The engine is a single session, which requests take in turn.
  const connection = Object.assign(createPgConfig(db), {
    max: 1,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: 0,
  });
  return { connection, close: () => db.close() };
}
