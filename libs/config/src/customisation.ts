import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { CODES, fail, startOf, type Code } from '@nx-schema/model';
import { distance } from 'fastest-levenshtein';
import type { Config } from './config';
import { relativePath } from './paths';
import {
  findHelpers,
  readTemplates,
  TEMPLATE_FOLDER,
  type TemplateFile,
} from './template-folder';
import { loadUserModule } from './user-module';

type Functions = Record<string, (...given: never[]) => never>;

/** A team's own code: its templates, their helpers, and its hooks. */
export async function loadCustomisation({
  templates,
  hooks,
  workspaceRoot,
}: Pick<Config, 'hooks' | 'workspaceRoot'> & { templates?: string }): Promise<{
  templates: TemplateFile[];
  helpers: Functions;
  hooks: { file?: string };
}> {
  const functionsIn = async (
    path: string | undefined,
    code: Code,
    setting: string,
  ): Promise<Functions> => {
    const exports = path
      ? await loadUserModule(path, workspaceRoot, code, setting)
      : {};
    const all = Object.entries<unknown>({
      ...(exports.default as object | undefined),
      ...exports,
    });
    return Object.fromEntries(
      all.filter(([, value]) => typeof value === 'function'),
    ) as Functions;
  };
  if (
    templates &&
    basename(templates) !== TEMPLATE_FOLDER &&
    !existsSync(templates)
  )
    fail(
      CODES.templateInvalid,
      'This folder does not exist. Correct "templates", or run the templates generator.',
      startOf(relativePath(workspaceRoot, templates)),
    );
  const files = templates ? readTemplates(templates, workspaceRoot) : [];
  const file = hooks && relativePath(workspaceRoot, hooks);
  const { transformModel, editFile, ...others } = await functionsIn(
    hooks,
    CODES.hookFailed,
    'hooks',
  );
  const misspelt = Object.keys(others).find((name) =>
    ['transformModel', 'editFile'].some((hook) => distance(name, hook) <= 2),
  );
  if (file && misspelt)
    fail(
      CODES.hookFailed,
      `${misspelt} is no hook. They are transformModel and editFile.`,
      startOf(file),
    );
  if (file && !transformModel && !editFile)
    fail(
      CODES.hookFailed,
      'The module has to export a function transformModel or editFile.',
      startOf(file),
    );
  return {
    templates: files,
    helpers: await functionsIn(
      templates && files.length > 0 ? findHelpers(templates) : undefined,
      CODES.templateInvalid,
      'templates',
    ),
    hooks: Object.assign({ file }, { transformModel, editFile }),
  };
}
