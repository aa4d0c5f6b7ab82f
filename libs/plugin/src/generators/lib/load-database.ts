import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix, relative } from 'node:path';
import {
  CONFIG_FILE,
  DEFAULTS_FILE,
  EFCPT_CONFIG,
  EFCPT_RENAMING,
  type Config,
} from '@nx-schema/config';
import type { Diagnostic, Model } from '@nx-schema/model';
import { readDatabase } from '@nx-schema/providers';
import type { Tree } from '@nx/devkit';
import { showingProgress } from '../../output/show-progress';
import { TreeFolder } from '../../output/tree-folder';
import type { Project } from '../../workspace/schema-projects';
import { configOf, currentModel } from '../../workspace/current-model';

export interface Database {
  config: Config;
  model: Model;
  warnings: Diagnostic[];
}

/** The model of the source as it stands in the tree. */
export async function loadDatabase(
  tree: Tree,
  project: Project,
): Promise<Database> {
  if (
    tree
      .listChanges()
      .some(({ path }) => path === posix.join(project.root, CONFIG_FILE))
  )
    return loadPending(tree, project);

  const config = configOf(tree.root, project);
  return { config, ...(await showingProgress(() => currentModel(config))) };
}

/** A project that this very run has scaffolded is not on disk yet. */
async function loadPending(tree: Tree, project: Project): Promise<Database> {
  const copy = mkdtempSync(join(tmpdir(), 'nx-schema-'));
  try {
    const files = new TreeFolder(project.root, tree)
      .list()
      .map((file) => posix.join(project.root, file));
    for (const file of [
      ...files,
      DEFAULTS_FILE,
      EFCPT_CONFIG,
      ...EFCPT_RENAMING,
    ].filter((file) => tree.exists(file))) {
      mkdirSync(dirname(join(copy, file)), { recursive: true });
      writeFileSync(join(copy, file), tree.read(file) ?? '');
    }
    const config = configOf(copy, project);
    // Templates and hooks are read later, from where they really are.
    const real = (path: string): string =>
      join(tree.root, relative(copy, path));
    return {
      config: {
        ...config,
        workspaceRoot: tree.root,
        templates: real(config.templates),
        hooks: config.hooks && real(config.hooks),
      },
      ...(await showingProgress(() => readDatabase(config))),
    };
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
