import { copyFileSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'rolldown';
import { globSync } from 'tinyglobby';

/** Each is required by the first call that needs it, so it stays a file of its own. */
const LAZY_FILES = 'libs/*/src/*.gen.cjs';

/** What nearly every command needs. */
const CORE = /libs.(model|config(?!.src.connection))\b/;

const { dependencies, peerDependencies } = JSON.parse(
  readFileSync('package.json', 'utf8'),
) as Record<string, object>;
const PACKAGES = Object.keys({ ...dependencies, ...peerDependencies });

/** Whether users have it. All else goes into the bundles. */
function isInstalled(id: string): boolean {
  return PACKAGES.some((name) => id === name || id.startsWith(`${name}/`));
}

/**
 * Every file lies directly in dist, so that each finds the others beside it.
 * Entries share chunks, and what they import on demand is compiled on demand.
 */
export async function bundle(): Promise<void> {
  const entriesOf = (kind: string): [string, string][] =>
    globSync(`libs/plugin/src/${kind}s/*.ts`, { ignore: ['**/*.spec.ts'] })
      .sort()
      .map((file) => [`${basename(file, '.ts')}-${kind}`, file]);
  const bundleOf = (entries: [string, string][]): Promise<unknown> =>
    build({
      input: Object.fromEntries(entries),
      external: (id) => id.endsWith('.gen.cjs') || isInstalled(id),
      onLog(level, log, report) {
        // A user would meet it as a missing module.
        report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
      },
      makeAbsoluteExternalsRelative: false,
      platform: 'node',
      tsconfig: 'tsconfig.json',
      transform: { target: 'node20' },
      treeshake: { moduleSideEffects: false },
      output: {
        dir: 'dist',
        format: 'cjs',
        exports: 'named',
        chunkFileNames: 'chunk-[name]-[hash].js',
        comments: false,
        // Left alone, these would become dozens of small files, each of which costs a look-up.
        codeSplitting: { groups: [{ name: 'core', test: CORE }] },
      },
    });
  await bundleOf([['api', 'libs/api/src/index.ts']]);
  await bundleOf([
    ['mcp', 'libs/plugin/src/mcp/server.ts'],
    ...['executor', 'generator'].flatMap(entriesOf),
  ]);
  // Each of these runs alone, and starts sooner without what the others need.
  for (const entry of [
    ['index', 'libs/plugin/src/index.ts'],
    ['postgres-worker', 'libs/providers/src/postgres/embedded/worker.ts'],
    ...entriesOf('probe'),
  ] satisfies [string, string][])
    await bundleOf([entry]);
  for (const file of globSync(LAZY_FILES))
    copyFileSync(file, join('dist', basename(file)));
}
