import { posix } from 'node:path';
import {
  diffJson,
  diffLines,
  diffMarkdown,
  forPullRequest,
} from '@nx-schema/analysis';
import type { Overrides } from '@nx-schema/config';
import { compare, ruleSetText, type RenameOptions } from '../diff/compare';
import { readDefaultBase } from '../diff/default-base';
import { readSide } from '../diff/side';
import { withUses } from '../diff/uses';
import { DiskFolder } from '../output/disk-folder';
import { counted } from '../output/report';
import { installedName, schemaReference } from '../workspace/installation';
import { ANALYSIS_FOLDER, DIFF_FILES } from '../workspace/layout';
import { executor } from './lib/task';

interface DiffOptions extends RenameOptions, Overrides {
  from?: string;
  to?: string;
  failOn?: 'breaking' | 'any';
}

export default executor<DiffOptions>(
  async (
    { from, to, failOn, renameMap, acceptGuesses, ...overrides },
    task,
  ) => {
    const { workspaceRoot, project } = task;
    const config = task.config();
    const folder = new DiskFolder(project.root, workspaceRoot);
    // Rules of an earlier run must not be taken for this one's if it fails.
    for (const file of Object.values(DIFF_FILES)) folder.remove(file);
    const before = await (from === undefined
      ? readDefaultBase(config)
      : readSide(config, from, overrides));
    const after = await readSide(config, to, overrides);
    const stacks = task.schemaProjects().stacksOn(project);
    const comparison = await compare(config, stacks, before, after, {
      renameMap,
      acceptGuesses,
    });
    const report = {
      from: before.label,
      to: after.label,
      changes: await withUses(
        workspaceRoot,
        task.allProjects,
        stacks,
        comparison,
      ),
    };

    const { ruleSet } = comparison;
    folder.write(
      DIFF_FILES.json,
      `${JSON.stringify(diffJson(report), null, 2)}\n`,
    );
    folder.write(DIFF_FILES.markdown, forPullRequest(diffMarkdown(report)));
    folder.write(
      DIFF_FILES.rules,
      ruleSetText(
        ruleSet,
        schemaReference(
          workspaceRoot,
          posix.join(project.root, ANALYSIS_FOLDER),
          'rules',
        ),
      ),
    );
    console.log(diffLines(report).join('\n'));
    if (ruleSet.rules.length > 0)
      console.log(
        `To apply ${counted(ruleSet.rules.length, 'rule')}: nx g ${installedName(workspaceRoot)}:migrate --rules=${posix.join(project.root, DIFF_FILES.rules)}`,
      );

    const offending = report.changes.filter(
      ({ impacts }) =>
        failOn === 'any' || (failOn === 'breaking' && impacts.length > 0),
    );
    if (offending.length > 0)
      console.error(
        `--fail-on=${failOn ?? ''}: ${counted(offending.length, 'change')}.`,
      );
    return offending.length === 0;
  },
);
