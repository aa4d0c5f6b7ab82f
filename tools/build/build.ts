import { readFileSync, rmSync, writeFileSync, existsSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { globSync } from 'tinyglobby';
import { bundle } from './bundle';
import { writeDeclarations } from './declarations';
import { writeRuntimeSources } from './runtime-sources';
import { VALIDATOR_FILES, writeValidators } from './validators';

const BUILD_ID = 'dist/build-id';
const OUTPUTS = [
  ...VALIDATOR_FILES,
  'libs/codegen/src/runtime-sources.gen.js',
  BUILD_ID,
];

/** Nx hashes this, so a rebuilt plugin invalidates what the last one cached. */
function hashSources(): string {
  const hash = createHash('sha256');
  const files = globSync(
    [
      'libs/*/src/**/*.ts',
      'libs/codegen/templates/**',
      'schemas/**',
      'tools/build/*',
      'package.json',
      'package-lock.json',
      'tsconfig.json',
    ],
    {
      ignore: ['**/*.spec.ts'],
    },
  );
  for (const file of files.sort())
    hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

async function build(): Promise<void> {
  const buildId = hashSources();
  if (OUTPUTS.every(existsSync) && readFileSync(BUILD_ID, 'utf8') === buildId)
    return;
  rmSync('dist', { recursive: true, force: true });
  writeValidators();
  writeRuntimeSources();
  await bundle();
  writeDeclarations();
  writeFileSync(BUILD_ID, buildId);
}

void build();
