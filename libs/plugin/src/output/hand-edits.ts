import { posix } from 'node:path';
import { CODES, startOf, warning } from '@nx-schema/model';
import { ANALYSIS_FOLDER } from '../workspace/layout';
import type { Folder } from './owned-folder';
import { printDiagnostics } from './report';

const MAX_REPORTED = 10;

/** Reports the generated files that someone has edited, and keeps a copy of each in their project. */
export function keeperIn(
  project: Folder,
): (folder: Folder, files: string[]) => void {
  return (folder, files) => {
    const warnings = files.map((file) => {
      const path = posix.join(folder.path, file);
      const copy = posix.join(
        ANALYSIS_FOLDER,
        'edited',
        `${posix.relative(project.path, path)}.txt`,
      );
      project.write(copy, folder.read(file));
      return warning(
        CODES.handEdited,
        `This generated file was edited by hand, and is replaced. The edited one is kept as ${posix.join(project.path, copy)}. Make the change in the schema, the config, a template or a hook.`,
        startOf(path),
      );
    });
    printDiagnostics(warnings.slice(0, MAX_REPORTED));
    if (files.length > MAX_REPORTED)
      console.error(`So were ${files.length - MAX_REPORTED} more.`);
  };
}
