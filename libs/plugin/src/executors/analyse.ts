import { posix } from 'node:path';
import type { Overrides } from '@nx-schema/config';
import { serializeModel } from '@nx-schema/model';
import { readDatabase } from '@nx-schema/providers';
import { DiskFolder } from '../output/disk-folder';
import { counted, printDiagnostics } from '../output/report';
import { stampOf } from '../workspace/stamp';
import { ANALYSIS_FILES } from '../workspace/layout';
import { executor } from './lib/task';

export default executor<Overrides>(async (options, task) => {
  const config = task.config(task.project, options);
  const stamp = await stampOf(config);
  const { model, definitions, warnings } = await readDatabase(config);

  const folder = new DiskFolder(task.project.root, task.workspaceRoot);
  // The stamp goes first and comes last, so that it never vouches for another model.
  folder.remove(ANALYSIS_FILES.stamp);
  folder.write(ANALYSIS_FILES.model, serializeModel(model));
  folder.write(
    ANALYSIS_FILES.positions,
    `${JSON.stringify(definitions, null, 2)}\n`,
  );
  folder.write(
    ANALYSIS_FILES.diagnostics,
    `${JSON.stringify(warnings, null, 2)}\n`,
  );
  folder.write(ANALYSIS_FILES.stamp, stamp);

  printDiagnostics(warnings);
  const contents = [
    counted(model.tables.length, 'table'),
    counted(model.views.length, 'view'),
    counted(model.routines.length, 'routine'),
  ];
  console.log(
    `Read ${contents.join(', ')} into ${posix.join(folder.path, ANALYSIS_FILES.model)}`,
  );
  return true;
});
