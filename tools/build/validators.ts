import { readFileSync } from 'node:fs';
import { Ajv, type SchemaObject } from 'ajv';
import standaloneCode from 'ajv/dist/standalone';
import { buildSync } from 'esbuild';

/** Compiles the JSON Schemas ahead of time, so that no command waits for ajv. */
export function writeValidators(): void {
  const ajv = new Ajv({
    code: { source: true, esm: true },
    allErrors: true,
    verbose: true,
    allowUnionTypes: true,
    keywords: ['allowComments', 'allowTrailingCommas'],
  });
  for (const name of [
    'config',
    'efcpt',
    'model',
    'project',
    'renaming',
    'rules',
  ]) {
    ajv.addSchema(
      JSON.parse(
        readFileSync(`schemas/${name}.schema.json`, 'utf8'),
      ) as SchemaObject,
      name,
    );
  }
  const contents = standaloneCode(ajv, {
    validateConfig: 'config',
    validateEfcpt: 'efcpt',
    validateRenaming: 'renaming',
    validateRules: 'rules',
    validateModel: 'model',
    validateProject: 'project',
  });

  // Bundled, because the code requires small helpers of ajv's, which users lack.
  buildSync({
    stdin: {
      contents: contents.replace(/^"use strict";/, ''),
      resolveDir: process.cwd(),
    },
    outfile: 'libs/config/src/validators.gen.js',
    bundle: true,
    format: 'esm',
  });
}
