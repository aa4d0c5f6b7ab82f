import { resolve } from 'node:path';
import { isInside, relativePath } from '@nx-schema/config';
import { CODES, fail } from '@nx-schema/model';
import { getProjects, globAsync, type Tree } from '@nx/devkit';
import {
  PROJECT_FILES,
  SchemaProjects,
  type Project,
} from '../../workspace/schema-projects';

export async function schemaProjectsIn(tree: Tree): Promise<SchemaProjects> {
  return new SchemaProjects(
    tree.root,
    await globAsync(tree, [PROJECT_FILES]),
    (path) => tree.read(path),
  );
}

/** Checks that a new project can have this name and this folder. */
export function placeProject(
  tree: Tree,
  projects: SchemaProjects,
  name: string,
  directory: string,
): Project {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(name)) {
    fail(
      CODES.projectInvalid,
      `${JSON.stringify(name)} cannot name a project. Use letters, digits, dots, dashes and underscores, and give a path with --directory.`,
    );
  }
  const absolute = resolve(tree.root, directory.replaceAll('\\', '/'));
  const root = relativePath(tree.root, absolute);
  if (!root || !isInside(tree.root, absolute) || /[*?()[\]{}!|]/.test(root)) {
    fail(
      CODES.projectInvalid,
      `${JSON.stringify(directory)} cannot hold a project. Choose a folder below the workspace root, with no glob characters in its path.`,
    );
  }
  const others = [...getProjects(tree)].map(([other, { root }]) => ({
    name: other,
    root,
  }));
  const rival = [...others, ...projects.databases, ...projects.generated].find(
    (other) => other.name === name || other.root === root,
  );
  if (rival) {
    fail(
      CODES.projectInvalid,
      `There is already a project ${rival.name} in ${rival.root}. Choose another --name or --directory.`,
    );
  }
  return { name, root };
}

export function usesPrettier(tree: Tree): boolean {
  return tree
    .children('.')
    .some((file) => /^\.?prettier(rc|ignore|\.config)/.test(file));
}
