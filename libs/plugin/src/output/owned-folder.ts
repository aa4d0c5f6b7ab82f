import { posix } from 'node:path';
import type { GeneratedFile } from '@nx-schema/codegen';
import {
  CODES,
  error,
  isEditedText,
  isGeneratedText,
  mapWithProgress,
  SchemaError,
  startOf,
} from '@nx-schema/model';

/** A folder on disk or in a generator's tree. Paths are relative to it. */
export interface Folder {
  /** Relative to the workspace root. */
  readonly path: string;
  list(): string[];
  /** Empty for a file that is not there. */
  read(file: string): string;
  write(file: string, content: string): void;
  remove(file: string): void;
}

export interface Changes {
  written: number;
  unchanged: number;
  removed: number;
}

export const TEMPORARY_SUFFIX = '.nx-schema-tmp';

/** What a file browser, or a run of ours that was killed, leaves behind. */
export function isLitter(file: string): boolean {
  return (
    /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/.test(file) ||
    file.endsWith(TEMPORARY_SUFFIX)
  );
}

export function isOurs(folder: Folder, file: string): boolean {
  return isLitter(file) || isGeneratedText(folder.read(file));
}

export interface UpdateOptions {
  /** Also writes the files that are as they should be. */
  force?: boolean;
  /** Hears of the files that were edited by hand, before they are replaced. */
  onEdited?: (folder: Folder, files: string[]) => void;
}

/** Makes the folder hold exactly these files, touching only those that differ. */
export function updateFolder(
  folder: Folder,
  files: GeneratedFile[],
  { force, onEdited }: UpdateOptions = {},
): Changes {
  const wanted = new Map(files.map(({ path, content }) => [path, content]));
  const same = new Set<string>();
  // Git may have checked committed files out with Windows line ends.
  const stale = folder.list().filter((file) => {
    if (isLitter(file)) return false;
    if (
      wanted.has(file) &&
      folder.read(file).replaceAll('\r\n', '\n') === wanted.get(file)
    )
      same.add(file);
    return !same.has(file);
  });
  refuseForeignFiles(folder, stale);
  onEdited?.(
    folder,
    stale.filter((file) => isEditedText(folder.read(file))).sort(),
  );

  const obsolete = stale.filter((file) => !wanted.has(file));
  const changed = files.filter(({ path }) => force === true || !same.has(path));
  for (const file of obsolete) folder.remove(file);
  mapWithProgress('Writing files', changed, ({ path, content }) => {
    folder.write(path, content);
  });
  return {
    written: changed.length,
    unchanged: files.length - changed.length,
    removed: obsolete.length,
  };
}

/** Removes our files and leaves any others. Gives the number removed. */
export function cleanFolder(folder: Folder): number {
  const ours = folder.list().filter((file) => isOurs(folder, file));
  for (const file of ours) folder.remove(file);
  return ours.length;
}

/** To go on would put the file in the cache, whose next hit could replace or delete it. */
export function refuseForeignFiles(
  folder: Folder,
  files: string[],
  output = '',
): void {
  const message = `This file was not generated, and ${posix.join(folder.path, output)} is replaced as a whole. Move the file elsewhere. Nothing was changed.`;
  const foreign = files.filter((file) => !isOurs(folder, file));
  // Another run may have removed one of ours since it was listed.
  const present = new Set(foreign.length > 0 ? folder.list() : []);
  const errors = foreign
    .filter((file) => present.has(file))
    .sort()
    .map((file) =>
      error(CODES.foreignFile, message, startOf(posix.join(folder.path, file))),
    );
  if (errors.length > 0) throw new SchemaError(errors);
}
