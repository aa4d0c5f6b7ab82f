import { posix } from 'node:path';
import { importedLayers, packagesFor } from '@nx-schema/codegen';
import { CAPABILITIES, type Config } from '@nx-schema/config';
import {
  detectPackageManager,
  installPackagesTask,
  type GeneratorCallback,
  type Tree,
} from '@nx/devkit';
import type { GeneratedProject } from '../../workspace/schema-projects';
import { fillJson, getJson, setJson } from './edit-files';

const KINDS = ['dependencies', 'devDependencies'] as const;

const OVERRIDES = {
  npm: ['overrides'],
  bun: ['overrides'],
  pnpm: ['pnpm', 'overrides'],
  yarn: ['resolutions'],
};

/**
 * Adds what a project's code imports, with what its lower layers import, as the
 * API's bundle holds those too. A version that the workspace has chosen is kept.
 */
export function addPackages(
  tree: Tree,
  { root, layer }: GeneratedProject,
  { provider, generation }: Config,
): void {
  const own = posix.join(root, 'package.json');
  const manifest = tree.exists(own) ? own : 'package.json';
  const versionIn = (file: string, name: string): unknown =>
    KINDS.map((kind) => getJson(tree, file, [kind, name])).find(Boolean);

  const packages = packagesFor(
    [...importedLayers(layer), layer],
    provider,
    generation.entities,
  );
  // The driver that was added for the import is now needed at run time too.
  for (const name of Object.keys(packages.dependencies)) {
    const version = getJson(tree, manifest, ['devDependencies', name]);
    if (!version || name !== CAPABILITIES[provider].driver?.name) continue;
    setJson(tree, manifest, ['devDependencies', name], undefined);
    fillJson(tree, manifest, ['dependencies', name], version);
  }
  for (const kind of KINDS) {
    for (const [name, version] of Object.entries(packages[kind])) {
      if (!versionIn(manifest, name))
        fillJson(
          tree,
          manifest,
          [kind, name],
          versionIn('package.json', name) ?? version,
        );
    }
  }
  // Later versions, which Fastify would otherwise take, need Node 22.
  if (layer === 'controllers' && parseInt(process.versions.node) < 22) {
    fillJson(
      tree,
      'package.json',
      [...OVERRIDES[detectPackageManager(tree.root)], 'light-my-request'],
      '6.6.0',
    );
  }
}

/** Adds the package that reads an engine live, unless the workspace has it. */
export function addDriver(
  tree: Tree,
  { name, range }: { name: string; range: string },
): void {
  if (!KINDS.some((kind) => getJson(tree, 'package.json', [kind, name])))
    fillJson(tree, 'package.json', ['devDependencies', name], range);
}

/** What a generator returns: it installs if any package.json has changed. */
export function installTask(
  tree: Tree,
  skipInstall = false,
): GeneratorCallback {
  const isNeeded =
    !skipInstall &&
    tree.listChanges().some(({ path }) => /(^|\/)package\.json$/.test(path));
  return () => {
    if (isNeeded) installPackagesTask(tree, true);
  };
}
