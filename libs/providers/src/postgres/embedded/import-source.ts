import type { PGlite } from '@electric-sql/pglite';
import { canonicalModel } from '@nx-schema/model';
import type { EmbeddedDatabase, Import, SqlSource } from '../../provider';
import { readCatalog } from '../catalog/read-catalog';
import { attachDefinitions } from './definitions';
import type { Load } from './load';
import { loadSource, type Host } from './load-source';

/** Runs the source in embedded PostgreSQL, and reads the model from its catalog. */
export async function importSource(
  source: SqlSource,
  host: Host,
): Promise<Import> {
  const { db, load } = await loadSource(source, host);
  const model = canonicalModel(
    await readCatalog(
      async <Row>(sql: string) => (await db.query<Row>(sql)).rows,
      {
        defaultSchema: source.defaultSchema,
        unknownTypes: load.standInTypes,
      },
    ),
  );
  const definitions = attachDefinitions(model, load.applied, load.diagnostics);
  return {
    model: canonicalModel(model),
    definitions,
    warnings: load.diagnostics,
  };
}

/** Runs the source, and packs the database in the form that the generated API opens. */
export async function embedSource(
  source: SqlSource,
  host: Host,
): Promise<EmbeddedDatabase> {
  const { db, load, extensions } = await loadSource(source, host);
  await populateViews(db, load);
  host.onStatement();
  await db.exec('CHECKPOINT');
  const data = await db.dumpDataDir('none');
  return {
    files: {
      'data.tar': new Uint8Array(await data.arrayBuffer()),
      'settings.json': JSON.stringify({
        extensions,
        searchPath: load.searchPath,
      }),
    },
  };
}

/** A dump leaves materialized views `WITH NO DATA`, and those cannot be read. */
async function populateViews(
  db: PGlite,
  { engine, applied }: Load,
): Promise<void> {
  const { rows } = await db.query<{ name: string; qualified: string }>(
    "SELECT relname AS name, oid::regclass::text AS qualified FROM pg_class WHERE relkind = 'm' AND NOT relispopulated ORDER BY oid",
  );
  for (const { name, qualified } of rows) {
    const creation = applied.findLast(({ creates }) => creates?.name === name);
    if (creation)
      await engine.run({
        ...creation,
        sql: `REFRESH MATERIALIZED VIEW ${qualified}`,
      });
  }
}
