import type { ProviderName } from '@nx-schema/model';
import { generatedFile, type GeneratedFile } from './generated-file';
import { RUNTIME_SOURCES } from './runtime-sources.gen';

/** No schema's folder starts with an underscore, so none can take this one. */
export const RUNTIME_FOLDER = '_runtime';

/** One part of libs/runtime: its shared files, and those of one engine. `names` is a pattern of those to take. */
export function runtimeFiles(
  part: 'entities' | 'data' | 'http' | 'client',
  provider: ProviderName,
  names = '[^/]+',
): GeneratedFile[] {
  const belongs = new RegExp(`^${part}/(${provider}/)?(${names})\\.ts$`);
  return Object.entries(RUNTIME_SOURCES)
    .filter(([path]) => belongs.test(path))
    .map(([path, source]) =>
      generatedFile(RUNTIME_FOLDER + path.slice(part.length), [
        source.trimEnd(),
      ]),
    );
}
