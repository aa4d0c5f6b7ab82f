import { basename } from 'node:path';
import { buildSync } from 'esbuild';
import { globSync } from 'tinyglobby';

/** Every entry lies directly in dist, so that each finds the others beside it. */
export function bundle(): void {
  const entriesOf = (kind: string): [string, string][] =>
    globSync(`libs/plugin/src/${kind}s/*.ts`, { ignore: ['**/*.spec.ts'] }).map(
      (file) => [`${basename(file, '.ts')}-${kind}`, file],
    );

  buildSync({
    entryPoints: {
      index: 'libs/plugin/src/index.ts',
      api: 'libs/api/src/index.ts',
      mcp: 'libs/plugin/src/mcp/server.ts',
      'postgres-worker': 'libs/providers/src/postgres/embedded/worker.ts',
      ...Object.fromEntries(
        ['executor', 'generator', 'probe'].flatMap(entriesOf),
      ),
    },
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    logLevel: 'warning',
  });
}
