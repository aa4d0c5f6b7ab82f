import { posix } from 'node:path';
import type { Config, Stage } from '@nx-schema/config';
import { displayName } from '@nx-schema/model';
import { createSqlPlan, generatesSql, type Yielded } from '@nx-schema/sqlgen';
import type { PromiseExecutor } from '@nx/devkit';
import { DiskFolder } from '../../output/disk-folder';
import { keeperIn } from '../../output/hand-edits';
import { updateFolder } from '../../output/owned-folder';
import { counted, printDiagnostics } from '../../output/report';
import { readAnalysedModel, readPositions } from '../../workspace/analysis';
import { stageFiles } from '../../workspace/sql-stage';
import { executor } from './task';

/** Says so where there is nothing to do. That is no failure, so that `run-many` gets through a mixed workspace. */
export function appliesTo({ provider }: Config, what: string): boolean {
  if (!generatesSql(provider))
    console.log(
      `This does not apply to ${provider}: ${what} generated only for SQL Server and PostgreSQL.`,
    );
  return generatesSql(provider);
}

export function stageExecutor(stage: Stage): PromiseExecutor {
  return executor((_options, task) => {
    const config = task.config();
    if (!appliesTo(config, `${stage} are`)) return true;
    const plan = createSqlPlan(readAnalysedModel(config), config.generation);
    const { objects, yielded, warnings } = plan.stages[stage];
    printDiagnostics(warnings);
    printYielded(yielded, config);

    const folder = new DiskFolder(
      posix.join(task.project.root, config.sqlOutputs[stage]),
      task.workspaceRoot,
    );
    updateFolder(folder, stageFiles(stage, plan, config), {
      onEdited: keeperIn(new DiskFolder(task.project.root, task.workspaceRoot)),
    });
    console.log(
      config.generation[stage].enabled
        ? `${folder.path}: ${counted(objects.length, stage.slice(0, -1))}`
        : `"${stage}.enabled" is false, so there are none.`,
    );
    return true;
  });
}

function printYielded(yielded: Yielded[], config: Config): void {
  if (yielded.length === 0) return;
  const positionOf = readPositions(config);
  for (const rival of yielded) {
    const position = positionOf(rival.kind, rival);
    const place = position
      ? `at ${position.file}:${position.line}`
      : `in the ${config.source.kind === 'connection' ? 'database' : 'source'}`;
    console.log(
      `The hand-written ${rival.kind} ${displayName(rival)}, ${place}, takes the place of ours.`,
    );
  }
}
