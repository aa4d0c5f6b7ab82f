import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packagesFor } from '@nx-schema/codegen';
import { LAYERS } from '@nx-schema/config';
import { CODES } from '@nx-schema/model';
import { REPO_ROOT } from '@nx-schema/testing';
import { modelSchema } from './model-schema';
import { ruleReference } from './rule-reference';

const read = (file: string) => readFileSync(join(REPO_ROOT, file), 'utf8');
const json = (file: string) => JSON.parse(read(file));

it("keeps the model's schema in step with its types (npm run schemas)", () => {
  expect(json('schemas/model.schema.json')).toEqual(modelSchema());
});

it('loads no driver, parser or compiler with the main entry', () => {
  const script =
    "require('schema'); console.log(Object.keys(require.cache).join('\\n'))";
  const loaded = execFileSync(process.execPath, ['--eval', script], {
    cwd: REPO_ROOT,
    encoding: 'utf8',
  });
  expect(
    [...new Set(loaded.match(/(?<=node_modules.)[\w@-]+/g))].sort(),
  ).toEqual(['fastest-levenshtein', 'jsonc-parser']);
});

it.each(['postgres', 'mssql', 'mysql', 'sqlite'] as const)(
  'gives users of %s the versions that the generated code is tested with',
  (provider) => {
    const { dependencies, devDependencies } = json('package.json');
    const given = packagesFor(LAYERS, provider, {
      style: 'interface',
      jsonSchema: false,
      zod: true,
    });
    expect({ ...dependencies, ...devDependencies }).toMatchObject({
      ...given.dependencies,
      ...given.devDependencies,
    });
  },
);

it('describes every option', () => {
  const entries = Object.values<any>({
    ...json('generators.json').generators,
    ...json('executors.json').executors,
  });
  const options = entries.flatMap(({ schema }) =>
    Object.entries<any>(json(schema).properties),
  );
  expect(options.length).toBeGreaterThan(0);
  expect(options.filter(([, { description }]) => !description)).toEqual([]);
});

it('has the reference that the rules give', () => {
  expect(read('docs/rules.md')).toBe(ruleReference());
});

it('documents every diagnostic', () => {
  expect(read('docs/diagnostics.md').match(/(?<=^\| )NXS\d+/gm)).toEqual(
    Object.values(CODES),
  );
});

it('has every setting in the reference', () => {
  const keysOf = ({
    properties = {},
    additionalProperties,
    items,
  }: any): string[] => [
    ...Object.entries(properties).flatMap(([key, schema]) => [
      key,
      ...keysOf(schema),
    ]),
    ...[additionalProperties, items].flatMap((schema) =>
      schema ? keysOf(schema) : [],
    ),
  ];
  const words = new Set([
    '$schema',
    ...read('docs/configuration.md').split(/[^\w-]+/),
  ]);
  expect(
    keysOf(json('schemas/config.schema.json')).filter((key) => !words.has(key)),
  ).toEqual([]);
});

it('has no link in the docs that leads nowhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(REPO_ROOT, 'docs'))
      .filter((file) => file.endsWith('.md'))
      .map((file) => `docs/${file}`),
  ];
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const anchors = (read(target).match(/(?<=^#+ ).*/gm) ?? []).map(
          (title) =>
            title
              .toLowerCase()
              .replace(/[^\w -]/g, '')
              .replaceAll(' ', '-'),
        );
        return anchor && !anchors.includes(anchor) ? `${page}: ${link}` : [];
      },
    ),
  );
  expect(broken).toEqual([]);
});
