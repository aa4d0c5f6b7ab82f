import { fingerprintSource } from '@nx-schema/providers';
import { DiskFolder } from '../output/disk-folder';
import { FINGERPRINT_FILE } from '../workspace/layout';
import { executor } from './lib/task';

export default executor(async (_options, task) => {
  new DiskFolder(task.project.root, task.workspaceRoot).write(
    FINGERPRINT_FILE,
    `${await fingerprintSource(task.config())}\n`,
  );
  return true;
});
