import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { CODES, fail, messageOf, startOf } from '@nx-schema/model';
import { TEMPORARY_SUFFIX, type Folder } from './owned-folder';

/** The one way in which executors write and remove files. */
export class DiskFolder implements Folder {
  readonly path: string;
  readonly #absolute: string;

  constructor(path: string, workspaceRoot = '.') {
    this.path = path;
    this.#absolute = resolve(workspaceRoot, path);
  }

  list(folder = ''): string[] {
    if (!existsSync(join(this.#absolute, folder))) return [];
    return readdirSync(join(this.#absolute, folder), {
      withFileTypes: true,
    }).flatMap((entry) => {
      const path = posix.join(folder, entry.name);
      return entry.isDirectory() ? this.list(path) : [path];
    });
  }

  read(file: string): string {
    try {
      return readFileSync(join(this.#absolute, file), 'utf8');
    } catch {
      // What cannot be read, such as a broken link, is not ours.
      return '';
    }
  }

  /** Through a rename, so that no reader ever meets half a file. */
  write(file: string, content: string | Uint8Array): void {
    const path = join(this.#absolute, file);
    const temporary = `${path}.${process.pid}${TEMPORARY_SUFFIX}`;
    this.#change(file, () => {
      mkdirSync(dirname(path), { recursive: true });
      try {
        writeFileSync(temporary, content);
        renameSync(temporary, path);
      } finally {
        rmSync(temporary, { force: true });
      }
    });
  }

  /** Also removes the folders that this leaves empty. */
  remove(file: string): void {
    this.#change(file, () => {
      const path = join(this.#absolute, file);
      rmSync(path, { force: true });
      for (
        let folder = dirname(path);
        folder.startsWith(this.#absolute) && isEmptyFolder(folder);
        folder = dirname(folder)
      ) {
        rmdirSync(folder);
      }
    });
  }

  #change(file: string, change: () => void): void {
    try {
      change();
    } catch (thrown) {
      const message = `The file cannot be changed: ${messageOf(thrown)}. Check the folder's permissions and the free space.`;
      fail(
        CODES.outputUnwritable,
        message,
        startOf(posix.join(this.path, file)),
      );
    }
  }
}

function isEmptyFolder(folder: string): boolean {
  return existsSync(folder) && readdirSync(folder).length === 0;
}
