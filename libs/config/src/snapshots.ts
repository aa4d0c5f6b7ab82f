import { join } from 'node:path';
import { startOf, type Model } from '@nx-schema/model';
import { CURRENT_VERSION, SNAPSHOT_FOLDER, type Config } from './config';
import { parseModel } from './parse-model';
import { relativePath } from './paths';
import { readSnapshot } from './resolve-source';

/** The snapshots that `versions` names. */
export function readVersions({
  workspaceRoot,
  projectRoot,
  generation,
}: Config): Record<string, Model> {
  const { mode, snapshots } = generation.versions;
  const target =
    generation.versions.target ?? snapshots.at(-1) ?? CURRENT_VERSION;
  const names = !mode ? [] : mode === 'targeted' ? [target] : snapshots;
  return Object.fromEntries(
    names
      .filter((name) => name !== CURRENT_VERSION)
      .map((name): [string, Model] => {
        const path = join(projectRoot, SNAPSHOT_FOLDER, `${name}.json`);
        const file = relativePath(workspaceRoot, path);
        return [
          name,
          parseModel(
            readSnapshot(path, startOf(file)),
            file,
            'Restore it, or take the snapshot again.',
          ),
        ];
      }),
  );
}
