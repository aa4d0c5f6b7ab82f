import { join } from 'node:path';
import { parseModel, relativePath, type Config } from '@nx-schema/config';
import {
  CODES,
  fail,
  fingerprint,
  startOf,
  type Model,
} from '@nx-schema/model';
import { fingerprintSource } from '@nx-schema/providers';
import { buildId } from './installation';
import { ANALYSIS_FILES } from './layout';
import { diskReader } from './schema-projects';

export async function stampOf(config: Config): Promise<string> {
  return `${fingerprint([buildId(), await fingerprintSource(config)])}\n`;
}

/** Whether `analyse` last ran on the source that has this stamp. */
export function isAnalysed({ projectRoot }: Config, stamp: string): boolean {
  const read = diskReader(projectRoot);
  return (
    read(ANALYSIS_FILES.stamp)?.toString() === stamp &&
    !!read(ANALYSIS_FILES.model)
  );
}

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
