import { posix } from 'node:path';
import { STAGES, type Config } from '@nx-schema/config';
import type { Model } from '@nx-schema/model';
import { createSqlPlan, generatesSql } from '@nx-schema/sqlgen';
import { keeperIn } from '../output/hand-edits';
import { isOurs, updateFolder, type Folder } from '../output/owned-folder';
import type { Project } from './schema-projects';
import { stageFiles } from './sql-stage';

export interface ReadDatabase {
  project: Project;
  config: Config;
  model: Model;
}

/**
 * Brings the generated SQL up to date, where it is committed.
 *
 * @param folderAt On the disk, or in a generator's tree.
 */
export function updateCommittedSql(
  { project: { root }, config, model }: ReadDatabase,
  folderAt: (path: string) => Folder,
): void {
  if (config.outputStrategy !== 'source' || !generatesSql(config.provider))
    return;
  const plan = createSqlPlan(model, config.generation);
  for (const stage of STAGES) {
    const folder = folderAt(posix.join(root, config.sqlOutputs[stage]));
    // With nothing to commit, a fresh clone has no folder.
    if (
      plan.stages[stage].objects.length > 0 ||
      folder.list().some((file) => isOurs(folder, file))
    )
      updateFolder(folder, stageFiles(stage, plan, config), {
        onEdited: keeperIn(folderAt(root)),
      });
  }
}
