import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { startOf } from '@nx-schema/model';
import { readText } from './json-file';
import { relativePath } from './paths';
import { LAYERS } from './project-marker';

export const TEMPLATE_FOLDER = 'templates';

export interface TemplateFile {
  /** Within the folder of templates, as in `entities/partials/row.hbs`. */
  name: string;
  /** As messages show it. */
  file: string;
  text: string;
}

export function readTemplates(
  folder: string,
  workspaceRoot: string,
): TemplateFile[] {
  const below = (name: string): string[] => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (!stats?.isDirectory())
      return stats && /\.hbs$/i.test(name) ? [name] : [];
    return readdirSync(join(folder, name))
      .sort()
      .flatMap((entry) => below(posix.join(name, entry)));
  };
  return LAYERS.flatMap(below).map((name) => {
    const file = relativePath(workspaceRoot, join(folder, name));
    return { name, file, text: readText(join(folder, name), startOf(file)) };
  });
}

/** The module whose exports are helpers, if the folder has one. */
export function findHelpers(folder: string): string | undefined {
  return ['ts', 'mts', 'js', 'mjs', 'cjs']
    .map((extension) => join(folder, `helpers.${extension}`))
    .find((path) => existsSync(path));
}
