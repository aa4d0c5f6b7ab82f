import { join, posix } from 'node:path';
import type { Config, Overrides } from '@nx-schema/config';
import { CODES, fail, fingerprint as fingerprintOf } from '@nx-schema/model';
import {
  fingerprintSource,
  readDatabase,
  readWithFingerprint,
  type Import,
} from '@nx-schema/providers';
import { DiskFolder } from '../output/disk-folder';
import { contentsOf, printDiagnostics } from '../output/report';
import { buildId } from '../workspace/installation';
import {
  ANALYSIS_FILES,
  CACHE_FOLDER,
  FINGERPRINT_FILE,
} from '../workspace/layout';
import { describePatterns } from '../workspace/patterns';
import {
  fileInput,
  recordInputs,
  settingInputs,
  type Input,
} from '../workspace/resolved-inputs';
import { diskReader } from '../workspace/schema-projects';
import { readStoredImport, storeImport } from '../workspace/stored-import';
import { reporterOf, sourceConfig } from './lib/source';
import { executor, type Task } from './lib/task';

export default executor<Overrides & { force?: boolean }>(
  async ({ force = false, ...overrides }, task) => {
    const config = sourceConfig(task, overrides);
    const { imported, fingerprint, sources } = await read(
      config,
      task,
      force || process.env.NX_SKIP_NX_CACHE === 'true',
    );
    refuseOtherSchema(task, fingerprint);

    const folder = new DiskFolder(task.project.root, task.workspaceRoot);
    const patterns = describePatterns(imported.model, config);
    storeImport(folder, imported, fingerprint);
    folder.write(ANALYSIS_FILES.patterns, patterns.json);
    const reason = recordInputs(folder, [...sources, ...settingInputs(config)]);

    printDiagnostics(imported.warnings);
    console.log(force ? '--force was given.' : reason);
    console.log(
      `Read ${contentsOf(imported.model)} into ${posix.join(folder.path, ANALYSIS_FILES.model)}`,
    );
    for (const line of patterns.lines) console.log(line);
    return true;
  },
);

/** A setting that shapes only the code leaves the model as it is, and so needs no import. */
async function read(
  config: Config,
  task: Task,
  isForced: boolean,
): Promise<{ imported: Import; fingerprint: string; sources: Input[] }> {
  if (config.source.kind === 'connection') {
    const { fingerprint, ...imported } = await readWithFingerprint(
      config,
      reporterOf(task),
    );
    const sources: Input[] = [
      {
        kind: 'source',
        name: 'the live database',
        from: '"source"',
        hash: fingerprint,
      },
    ];
    return { imported, fingerprint, sources };
  }
  const sources: Input[] = [];
  const fingerprint = await fingerprintSource(config, {
    saw: (path, content) =>
      void sources.push(
        fileInput('source', task.workspaceRoot, path, '"source"', content),
      ),
  });
  const stored = isForced ? undefined : readStoredImport(config, fingerprint);
  return {
    imported:
      stored ??
      (await readDatabase(
        config,
        {},
        isForced ? undefined : checkpointOf(task),
      )),
    fingerprint,
    sources,
  };
}

function checkpointOf({ workspaceRoot, project }: Task): {
  file: string;
  version: string;
} {
  return {
    file: join(
      workspaceRoot,
      CACHE_FOLDER,
      `${fingerprintOf([project.root])}.checkpoint`,
    ),
    version: buildId(),
  };
}

/** Nx files the model under what the fingerprint task saw, so it has to be the model of that. */
function refuseOtherSchema(
  { workspaceRoot, project, hasTarget }: Task,
  fingerprint: string,
): void {
  const seen = diskReader(workspaceRoot)(
    posix.join(project.root, FINGERPRINT_FILE),
  );
  if (
    hasTarget('fingerprint') &&
    seen &&
    seen.toString().trim() !== fingerprint
  )
    fail(
      CODES.schemaChanging,
      'The schema changed after the fingerprint task had seen it. Run it again. If this repeats, give both targets the same options and variables.',
    );
}
