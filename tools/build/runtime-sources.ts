import { readFileSync, writeFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';

const RUNTIME = 'libs/runtime/src';

/** Gives codegen the runtime's files as text, so that rendering reads no disk. */
export function writeRuntimeSources(): void {
  const files = globSync('**/*.ts', {
    cwd: RUNTIME,
    ignore: ['**/*.spec.ts'],
  }).sort();
  const sources = Object.fromEntries(
    files.map((file) => [file, readFileSync(`${RUNTIME}/${file}`, 'utf8')]),
  );
  writeFileSync(
    'libs/codegen/src/runtime-sources.gen.js',
    `export const RUNTIME_SOURCES = ${JSON.stringify(sources, null, 2)};\n`,
  );
}
