import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';

const OWN_NAME = 'nx-schema';

interface Manifest {
  dependencies?: object;
  devDependencies?: object;
}

/** The name that the workspace knows us by: our own, or any alias. */
export function installedName(workspaceRoot: string): string {
  const { dependencies, devDependencies } = manifestIn(workspaceRoot);
  const candidates = Object.keys({ ...devDependencies, ...dependencies });
  const ownRoot = realPath(dirname(__dirname));
  return (
    candidates.find(
      (name) => realPath(join(workspaceRoot, 'node_modules', name)) === ownRoot,
    ) ?? OWN_NAME
  );
}

/** A hash of this build of the plugin. */
export function buildId(): string {
  return readFileSync(join(__dirname, 'build-id'), 'utf8');
}

function manifestIn(folder: string): Manifest {
  try {
    return JSON.parse(
      readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, ''),
    ) as Manifest;
  } catch {
    return {};
  }
}

export function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

/** The `$schema` of a file in a folder of the workspace, for an editor's completion. */
export function schemaReference(
  workspaceRoot: string,
  folder: string,
  schema: 'config' | 'project' | 'rules',
): string {
  return posix.relative(
    `/${folder}`,
    `/node_modules/${installedName(workspaceRoot)}/schemas/${schema}.schema.json`,
  );
}
