import { relativePath, type Config } from '@nx-schema/config';
import { fingerprint, serializeModel } from '@nx-schema/model';
import type { Import } from '@nx-schema/providers';
import { DiskFolder } from '../output/disk-folder';
import { buildId } from './installation';
import { ANALYSIS_FILES } from './layout';

const { model, positions, diagnostics, stamp } = ANALYSIS_FILES;
const PARTS = [model, positions, diagnostics];

/** It covers the files too, so it vouches for none that a killed run or a person has changed. */
function stampOf(project: DiskFolder, source: string, texts: string[]): string {
  return `${fingerprint([buildId(), project.path, source, ...texts])}\n`;
}

/** @param source The source's fingerprint. */
export function storeImport(
  project: DiskFolder,
  imported: Import,
  source: string,
): void {
  const texts = [
    serializeModel(imported.model),
    ...[imported.definitions, imported.warnings].map(
      (list) => `${JSON.stringify(list, null, 2)}\n`,
    ),
  ];
  for (const [index, file] of PARTS.entries())
    project.write(file, texts[index] ?? '');
  project.write(stamp, stampOf(project, source, texts));
}

/** What `analyse` last read, if that was of this very source. */
export function readStoredImport(
  { workspaceRoot, projectRoot }: Config,
  source: string,
): Import | undefined {
  const project = new DiskFolder(
    relativePath(workspaceRoot, projectRoot) || '.',
    workspaceRoot,
  );
  const texts = PARTS.map((file) => project.read(file));
  if (project.read(stamp) !== stampOf(project, source, texts)) return undefined;
  const [read, definitions, warnings] = texts.map((text): unknown =>
    JSON.parse(text),
  );
  return { model: read, definitions, warnings } as Import;
}
