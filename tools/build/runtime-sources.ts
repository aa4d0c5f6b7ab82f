import { readFileSync, writeFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';

/** Gives codegen the runtime's files and its templates as text, so that rendering reads no disk. */
export function writeRuntimeSources(): void {
  writeFileSync(
    'libs/codegen/src/runtime-sources.gen.js',
    `export const RUNTIME_SOURCES = ${textsOf('libs/runtime/src', '*/**/*.ts')};
export const TEMPLATE_SOURCES = ${textsOf('libs/codegen/templates', '**/*.hbs')};\n`,
  );
}

function textsOf(cwd: string, glob: string): string {
  const files = globSync(glob, { cwd, ignore: ['**/*.spec.ts'] }).sort();
  const texts = files.map((file) => [
    file,
    readFileSync(`${cwd}/${file}`, 'utf8'),
  ]);
  return JSON.stringify(Object.fromEntries(texts), null, 2);
}
