import { join } from 'node:path';
import { parseModel, relativePath, type Config } from '@nx-schema/config';
import { CODES, fail, startOf, type Model } from '@nx-schema/model';
import { ANALYSIS_FILES } from './layout';
import { diskReader } from './schema-projects';

/** The model that `analyse` wrote. */
export function readAnalysedModel({
  projectRoot,
  workspaceRoot,
}: Config): Model {
  const file = relativePath(
    workspaceRoot,
    join(projectRoot, ANALYSIS_FILES.model),
  );
  const bytes = diskReader(projectRoot)(ANALYSIS_FILES.model);
  if (!bytes)
    fail(
      CODES.modelInvalid,
      'There is no model yet. Run the analyse target first.',
      startOf(file),
    );
  return parseModel(bytes.toString(), file);
}
