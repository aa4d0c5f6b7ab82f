import { findUsages, USAGE_RULES } from '../usages/find-usages';
import { readAnalysedModel } from '../workspace/analysis';
import { USAGE_FILES } from '../workspace/layout';
import { renderingOf } from '../workspace/render-stack';
import { reportFindings, type Format } from './lib/findings';
import { executor } from './lib/task';

export default executor<{ format?: Format }>(async ({ format }, task) => {
  const config = task.config();
  const model = readAnalysedModel(config);
  const hasRepositories = task
    .schemaProjects()
    .stacksOn(task.project)
    .some(({ project }) => project.layer === 'repositories');
  const findings = await findUsages(
    model,
    config,
    hasRepositories ? (await renderingOf(model, config)).plan : undefined,
  );
  const { counts, errors } = reportFindings(
    task,
    findings,
    USAGE_RULES,
    USAGE_FILES,
    format,
  );
  console.log(`${counts} in raw SQL.`);
  return errors === 0;
});
