import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
  type Dirent,
} from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { CODES, fail, messageOf, startOf } from '@nx-schema/model';
import { TEMPORARY_SUFFIX, type Folder } from './owned-folder';

/** The one way in which executors write and remove files. Another run may be at work in the same folder. */
export class DiskFolder implements Folder {
  readonly path: string;
  readonly #absolute: string;
  readonly #prepared = new Set<string>();

  constructor(path: string, workspaceRoot = '.') {
    this.path = path;
    this.#absolute = resolve(workspaceRoot, path);
  }

  list(folder = ''): string[] {
    return entriesOf(join(this.#absolute, folder)).flatMap((entry) => {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      return entry.isDirectory() ? this.list(path) : path;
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

  write(file: string, content: string | Uint8Array): void {
    const path = join(this.#absolute, file);
    this.#change(file, () => {
      if (!this.#prepared.has(dirname(path))) this.#prepare(dirname(path));
      try {
        replace(path, content);
      } catch (thrown) {
        if (codeOf(thrown) !== 'ENOENT') throw thrown;
        // The folder was empty for a moment, and has been removed.
        this.#prepare(dirname(path));
        replace(path, content);
      }
    });
  }

  /** Also removes the folders that this leaves empty. */
  remove(file: string): void {
    this.#change(file, () => {
      const path = join(this.#absolute, file);
      rmSync(path, { force: true });
      let folder = dirname(path);
      while (folder.startsWith(this.#absolute) && removeIfEmpty(folder))
        folder = dirname(folder);
    });
  }

  /** Makes a folder, and clears away what a killed run was writing in it. */
  #prepare(folder: string): void {
    mkdirSync(folder, { recursive: true });
    for (const { name } of entriesOf(folder))
      if (
        name.endsWith(TEMPORARY_SUFFIX) &&
        !isRunning(Number(name.split('.').at(-2)))
      )
        rmSync(join(folder, name), { force: true });
    this.#prepared.add(folder);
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

/** Through a rename, so that no reader ever meets half a file. */
function replace(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${process.pid}${TEMPORARY_SUFFIX}`;
  try {
    writeFileSync(temporary, content, {
      encoding: 'utf8',
      mode: statSync(path, { throwIfNoEntry: false })?.mode,
    });
    renameWhenFree(temporary, path);
  } catch (thrown) {
    rmSync(temporary, { force: true });
    throw thrown;
  }
}

/** Windows replaces no file that is open, and a virus scanner opens each for a moment. */
function renameWhenFree(from: string, to: string, tries = 20): void {
  try {
    renameSync(from, to);
  } catch (thrown) {
    if (
      process.platform !== 'win32' ||
      !/^E(PERM|BUSY|ACCES)$/.test(codeOf(thrown) ?? '')
    )
      throw thrown;
    if (tries === 0)
      throw new Error('another program may have it open', { cause: thrown });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    renameWhenFree(from, to, tries - 1);
  }
}

function codeOf(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException).code;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (thrown) {
    if (codeOf(thrown) === 'ENOENT') return [];
    return fail(
      CODES.outputUnwritable,
      `An output folder cannot be read: ${messageOf(thrown)}. Check its permissions, and that no file has its name.`,
    );
  }
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (thrown) {
    return codeOf(thrown) === 'EPERM';
  }
}
