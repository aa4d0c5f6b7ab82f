import { basename, posix } from 'node:path';
import {
  decodeText,
  relativePath,
  SNAPSHOT_FOLDER,
  type Overrides,
} from '@nx-schema/config';
import { CODES, fail, serializeModel, startOf } from '@nx-schema/model';
import { readDatabase } from '@nx-schema/providers';
import { DiskFolder } from '../output/disk-folder';
import { contentsOf, printDiagnostics } from '../output/report';
import { diskReader } from '../workspace/schema-projects';
import { reporterOf } from './lib/source';
import { executor, type Task } from './lib/task';

export default executor<Overrides & { name?: string }>(
  async ({ name, ...overrides }, task) => {
    const file = fileFor(name, task);
    const old = diskReader(task.workspaceRoot)(file);
    if (old && !/"formatVersion"\s*:/.test(decodeText(old)))
      fail(
        CODES.foreignFile,
        'This file is not a snapshot, so it is not overwritten. Move it, or choose another name.',
        startOf(file),
      );

    const config = task.config(task.project, overrides);
    if (
      config.source.kind === 'model' &&
      relativePath(task.workspaceRoot, config.source.path) === file
    )
      fail(
        CODES.connectionMissing,
        `${file} is the project's source. To bring it up to date, name the database, as in --connection='\${DATABASE_URL}'.`,
      );
    const { model, warnings } = await readDatabase(config, reporterOf(task));
    new DiskFolder(posix.dirname(file), task.workspaceRoot).write(
      basename(file),
      serializeModel(model),
    );
    printDiagnostics(warnings);
    console.log(`Wrote ${contentsOf(model)} to ${file}`);
    return true;
  },
);

/** From the workspace root. */
function fileFor(name: string | undefined, task: Task): string {
  if (name === undefined) {
    const { source } = task.config();
    return source.kind === 'model'
      ? relativePath(task.workspaceRoot, source.path)
      : fail(
          CODES.configInvalid,
          'A snapshot needs a name. Give one, as in --name=main.',
        );
  }
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.@+ -]*$/u.test(name))
    fail(
      CODES.configInvalid,
      `${JSON.stringify(name)} cannot be the name of a snapshot's file. Use letters, digits, dots, dashes and underscores.`,
    );
  return posix.join(
    task.project.root,
    SNAPSHOT_FOLDER,
    `${name.replace(/\.json$/, '')}.json`,
  );
}
