import { readFileSync } from 'node:fs';
import { Ajv, type SchemaObject } from 'ajv';
import standaloneCode from 'ajv/dist/standalone';
import { buildSync } from 'esbuild';

const NAMES = ['config', 'efcpt', 'model', 'project', 'renaming', 'rules'];

const fileOf = (name: string): string =>
  `libs/config/src/validate-${name}.gen.cjs`;

export const VALIDATOR_FILES = NAMES.map(fileOf);

/** Compiles the JSON Schemas ahead of time, so that no command waits for ajv. */
export function writeValidators(): void {
  const ajv = new Ajv({
    code: { source: true },
    allErrors: true,
    verbose: true,
    allowUnionTypes: true,
    inlineRefs: false,
    keywords: ['allowComments', 'allowTrailingCommas'],
  });
  for (const name of NAMES)
    ajv.addSchema(
      withSectionsApart(
        JSON.parse(
          readFileSync(`schemas/${name}.schema.json`, 'utf8'),
        ) as SchemaObject,
      ),
      name,
    );
  // Bundled, because the code requires small helpers of ajv's, which users lack.
  for (const name of NAMES)
    buildSync({
      stdin: {
        contents: standaloneCode(ajv, { validate: name }),
        resolveDir: process.cwd(),
      },
      outfile: fileOf(name),
      bundle: true,
      minify: true,
      platform: 'node',
    });
}

/** Each section gets a function of its own, which Node compiles only if a file has that section. */
function withSectionsApart(schema: SchemaObject): SchemaObject {
  const sections = schema.properties as
    Record<string, SchemaObject> | undefined;
  if (!sections) return schema;
  return {
    ...schema,
    $defs: { ...(schema.$defs as object | undefined), ...sections },
    properties: Object.fromEntries(
      Object.keys(sections).map((name) => [name, { $ref: `#/$defs/${name}` }]),
    ),
  };
}
