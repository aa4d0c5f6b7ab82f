import { posix } from 'node:path';
import type { Layer, TemplateFile } from '@nx-schema/config';
import { CODES, fail, startOf } from '@nx-schema/model';
import { servedSchemas } from '../controllers/render-controllers';
import { generatedFile, HEADER, type GeneratedFile } from '../generated-file';
import type { LayerContext } from '../layer-imports';
import type { Plan } from '../plan/plan';
import { Imports } from '../print/imports';
import { TEMPLATE_SOURCES } from '../runtime-sources.gen';
import { TemplateEngine, type Template } from './engine';
import type { Helper } from './helpers';
import { schemaData, tableData, type Place } from './template-data';

/** Stands for the imports, which are known only once the rest is rendered. No name or comment can hold it. */
const IMPORTS = '\0imports\0';

/** A file is known as ours by its first line, so it needs a kind of comment. */
const COMMENTS: [extensions: RegExp, open: string, close?: string][] = [
  [
    /\.([cm]?[jt]sx?|jsonc|json5|proto|prisma|cs|java|kt|go|rs|swift|dart|scss)$/,
    '//',
  ],
  [/\.sql$/, '--'],
  [/\.(ya?ml|toml|graphql|gql|py|rb|txt|http)$/, '#'],
  [/\.css$/, '/*', ' */'],
  [/\.(md|html|vue|svelte)$/, '<!--', ' -->'],
];

const ROLE = /^\w+\/(partials|each-table|each-schema)\/([^/]+)\.hbs$/i;

export interface LayerTemplates {
  /** Absent where no template changes a table's own file. */
  template: LayerContext['template'];
  /** The files of the user's own templates. */
  render(): GeneratedFile[];
}

export function builtInTemplates(): TemplateFile[] {
  return Object.entries(TEMPLATE_SOURCES).map(([name, text]) => ({
    name,
    file: name,
    text,
  }));
}

/** Nothing where the layer has no templates, and Handlebars is then not loaded. */
export async function layerTemplates(
  layer: Layer,
  plan: Plan,
  entities: string,
  given: TemplateFile[],
  helpers: Record<string, Helper>,
): Promise<LayerTemplates | undefined> {
  const inLayer = ({ name }: TemplateFile): boolean =>
    name.startsWith(`${layer}/`);
  const own = given.filter(inLayer);
  if (own.length === 0) return undefined;
  const builtIn = builtInTemplates().filter(inLayer);
  const all = [...builtIn, ...own];
  const withRole = (role: string): Map<string, TemplateFile> =>
    new Map(
      all.flatMap((file) =>
        ROLE.exec(file.name)?.[1] === role
          ? [[ROLE.exec(file.name)?.[2] ?? '', file]]
          : [],
      ),
    );
  const mainName = builtIn.find(({ name }) => !ROLE.test(name))?.name;
  const stray = own.find(({ name }) => name !== mainName && !ROLE.test(name));
  if (stray)
    fail(
      CODES.templateInvalid,
      `Nothing would use this template. Move it into partials, each-table or each-schema${mainName ? `, or name it ${posix.basename(mainName)}` : ''}.`,
      startOf(stray.file),
    );

  const engine = await TemplateEngine.create(withRole('partials'), helpers);
  const placeOf = (imports: Imports): Place => ({
    plan,
    imports,
    entitiesPath: layer === 'entities' ? undefined : entities,
  });
  const mainFile = all.findLast(({ name }) => name === mainName);
  const main =
    mainFile && own.some(({ name }) => name in TEMPLATE_SOURCES)
      ? engine.template(mainFile)
      : undefined;
  const schemas =
    layer === 'controllers' || layer === 'client'
      ? servedSchemas(plan)
      : plan.schemas.filter((schema) => schema.entities.length > 0);

  const each = (
    role: string,
    subjects: [stem: string, data: (place: Place) => object][],
  ): GeneratedFile[] =>
    [...withRole(role)].flatMap(([suffix, file]) => {
      const template = engine.template(file);
      const [, open, close = ''] = commentFor(suffix, file);
      return subjects.flatMap(([stem, dataOf]) => {
        const path = `${stem}.${suffix}`;
        const imports = new Imports(path);
        const text = run(template, dataOf(placeOf(imports)), imports);
        const body = isTypeScript(path) ? tidied(text) : text.trimEnd();
        return body
          ? { path, content: `${open} ${HEADER}${close}\n${body}\n` }
          : [];
      });
    });
  return {
    template:
      main &&
      ((entity, view) =>
        generatedFile(`${entity.file}.ts`, [
          tidied(
            run(
              main,
              { ...tableData(entity, placeOf(view.imports)), ...view },
              view.imports,
            ),
          ),
        ])),
    render: () => [
      ...each(
        'each-table',
        schemas.flatMap((schema) =>
          schema.entities.map((entity): [string, (place: Place) => object] => [
            entity.file,
            (place) => tableData(entity, place),
          ]),
        ),
      ),
      ...each(
        'each-schema',
        schemas.map((schema) => [
          `${schema.folder}/index`,
          (place) => schemaData(schema, place),
        ]),
      ),
    ],
  };
}

export function isTypeScript(path: string): boolean {
  return /\.tsx?$/.test(path);
}

function commentFor(
  suffix: string,
  { file }: TemplateFile,
): (typeof COMMENTS)[number] {
  const comment = COMMENTS.find(([extensions]) => extensions.test(suffix));
  if (comment && /^[\w-]+(\.[\w-]+)+$/.test(suffix)) return comment;
  return fail(
    CODES.templateInvalid,
    'Name this template as in mock.ts.hbs, for a kind of file that can open with a comment. JSON cannot; JSONC can.',
    startOf(file),
  );
}

function run(template: Template, data: object, imports: Imports): string {
  const text = template({ ...data, imports: IMPORTS }, { imports });
  imports.keepUsed(text);
  return text.replace(IMPORTS, () => imports.toString());
}

/** A part that is empty leaves no gap, so templates need not mind their blank lines. */
function tidied(code: string): string {
  return code
    .replace(/[ \t]+$/gm, '')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}
