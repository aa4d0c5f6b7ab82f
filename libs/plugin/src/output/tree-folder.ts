import { posix } from 'node:path';
import type { Tree } from '@nx/devkit';
import type { Folder } from './owned-folder';

export class TreeFolder implements Folder {
  readonly path: string;
  readonly #tree: Tree;

  constructor(path: string, tree: Tree) {
    this.path = path;
    this.#tree = tree;
  }

  list(folder = ''): string[] {
    return this.#tree
      .children(posix.join(this.path, folder))
      .flatMap((name) => {
        const path = posix.join(folder, name);
        return this.#tree.isFile(posix.join(this.path, path))
          ? [path]
          : this.list(path);
      });
  }

  read(file: string): string {
    return this.#tree.read(posix.join(this.path, file), 'utf8') ?? '';
  }

  write(file: string, content: string): void {
    this.#tree.write(posix.join(this.path, file), content);
  }

  remove(file: string): void {
    this.#tree.delete(posix.join(this.path, file));
  }
}
