import type { Config, Stage } from '@nx-schema/config';
import { GENERATED_NOTE, sealedFiles } from '@nx-schema/model';
import { renderStage, type SqlPlan } from '@nx-schema/sqlgen';

type Files = { path: string; content: string }[];

/** The whole of a stage's folder. */
export function stageFiles(stage: Stage, plan: SqlPlan, config: Config): Files {
  return withIgnoreFile(sealedFiles(renderStage(stage, plan)), config);
}

/** A folder that is not to be committed ignores itself. So does an empty one: a cache hit on no folder would leave old files. */
export function withIgnoreFile(
  files: Files,
  { outputStrategy }: Config,
): Files {
  return outputStrategy === 'source' && files.length > 0
    ? files
    : [...files, { path: '.gitignore', content: `# ${GENERATED_NOTE}\n*\n` }];
}
