import { identityOf, locate, RULES, type Located } from '@nx-schema/analysis';
import { keyOf } from '@nx-schema/model';
import { counted } from '../output/report';
import { readAnalysedModel, readPositions } from '../workspace/analysis';
import { readBaseline } from '../workspace/baseline';
import { findingsOf } from '../workspace/findings';
import { VALIDATION_FILES } from '../workspace/layout';
import { reportFindings, sourceReader, type Format } from './lib/findings';
import { executor } from './lib/task';

export default executor<{ format?: Format }>(async ({ format }, task) => {
  const config = task.config();
  const { findings: all, teamRules } = await findingsOf(
    readAnalysedModel(config),
    config,
  );
  const accepted = readBaseline(config);
  const positionOf = readPositions(config);
  const linesOf = sourceReader(task.workspaceRoot);
  const findings = all
    .filter((finding) => !accepted.has(identityOf(finding)))
    .map((finding): Located => {
      const start = positionOf(finding.kind, finding);
      return {
        ...finding,
        position:
          start && config.source.kind !== 'dacpac'
            ? locate(start, finding.part, linesOf)
            : undefined,
      };
    });
  const baselined = all.length - findings.length;
  const { counts, errors } = reportFindings(
    task,
    findings,
    [...RULES, ...teamRules],
    VALIDATION_FILES,
    format,
    { baselined },
  );
  const gone =
    accepted.size -
    new Set(all.map(identityOf).filter((identity) => accepted.has(identity)))
      .size;
  const objects = new Set(findings.map(keyOf)).size;
  const where = objects > 0 ? ` in ${counted(objects, 'object')}` : '';
  const lines = [
    config.generation.validation.enabled
      ? `${counts}${where}${baselined > 0 ? `; ${baselined} more in the baseline` : ''}.`
      : '"validation.enabled" is false, so nothing is checked.',
    ...(gone > 0
      ? [
          `The baseline holds ${counted(gone, 'finding')} no longer found. Run the baseline target to tighten it.`,
        ]
      : []),
    ...(errors > 0 && accepted.size === 0
      ? [
          `To fail only on new findings, run: nx run ${task.project.name}:baseline`,
        ]
      : []),
  ];
  console.log(lines.join('\n'));
  return errors === 0;
});
