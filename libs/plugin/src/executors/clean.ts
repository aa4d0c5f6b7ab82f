import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { MARKER_FILE } from '@nx-schema/config';
import { DiskFolder } from '../output/disk-folder';
import { cleanFolder, isOurs } from '../output/owned-folder';
import { counted } from '../output/report';
import {
  ANALYSIS_FILES,
  BUNDLE_FILE,
  FINGERPRINT_FILE,
  GENERATED_FOLDER,
} from '../workspace/layout';
import { executor } from './lib/task';

export default executor((_options, { workspaceRoot, project: { root } }) => {
  const folder = new DiskFolder(root, workspaceRoot);
  const exists = (file: string): boolean =>
    existsSync(join(workspaceRoot, root, file));
  const files = [...Object.values(ANALYSIS_FILES), FINGERPRINT_FILE].filter(
    exists,
  );
  if (isOurs(folder, BUNDLE_FILE)) files.push(BUNDLE_FILE);
  for (const file of files) folder.remove(file);

  const generated = exists(MARKER_FILE)
    ? cleanFolder(
        new DiskFolder(posix.join(root, GENERATED_FOLDER), workspaceRoot),
      )
    : 0;
  console.log(
    `Removed ${counted(files.length + generated, 'file')} from ${root}`,
  );
  return true;
});
