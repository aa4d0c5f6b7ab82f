import { PGlite, type Extension } from '@electric-sql/pglite';
import type { ExtensionModule } from './extensions';

/** A PostgreSQL in memory, which can reach neither disk nor network. */
export async function startDatabase(
  modules: ExtensionModule[],
  data?: Uint8Array,
): Promise<PGlite> {
  const extensions: Record<string, Extension> = {};
  for (const { module, export: name } of modules) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the same CommonJS build as PGlite itself
    const extension = (require(module) as Record<string, Extension>)[name];
    if (extension) extensions[name] = extension;
  }
  return PGlite.create({
    extensions,
    loadDataDir: data && new Blob([data]),
  });
}
