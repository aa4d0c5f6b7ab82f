import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { CONFIG_FILE, MARKER_FILE, STAGES } from '@nx-schema/config';
import { DiskFolder } from '../output/disk-folder';
import { cleanFolder, isOurs } from '../output/owned-folder';
import { counted } from '../output/report';
import {
  ANALYSIS_FILES,
  BUNDLE_FILE,
  FINGERPRINT_FILE,
  GENERATED_FOLDER,
  DIFF_FILES,
  DOCS,
  USAGE_FILES,
  VALIDATION_FILES,
} from '../workspace/layout';
import { executor } from './lib/task';

export default executor((_options, task) => {
  const {
    workspaceRoot,
    project: { root },
  } = task;
  const folder = new DiskFolder(root, workspaceRoot);
  const exists = (file: string): boolean =>
    existsSync(join(workspaceRoot, root, file));
  const outputs = exists(CONFIG_FILE) ? task.config().sqlOutputs : undefined;
  const files = [
    ...[
      ...Object.values(ANALYSIS_FILES),
      ...[VALIDATION_FILES, USAGE_FILES, DIFF_FILES].flatMap((files) =>
        Object.values(files),
      ),
      FINGERPRINT_FILE,
    ].filter(exists),
    ...[
      BUNDLE_FILE,
      ...(outputs ? [outputs.deploy, DOCS.markdown] : []),
    ].filter((file) => isOurs(folder, file)),
  ];
  for (const file of files) folder.remove(file);

  const owned = [
    ...(exists(MARKER_FILE) ? [GENERATED_FOLDER] : []),
    ...(outputs ? [DOCS.site] : []),
    ...STAGES.flatMap((stage) => outputs?.[stage] ?? []),
  ];
  const removed = owned.reduce(
    (sum, path) =>
      sum + cleanFolder(new DiskFolder(posix.join(root, path), workspaceRoot)),
    files.length,
  );
  console.log(`Removed ${counted(removed, 'file')} from ${root}`);
  return true;
});
