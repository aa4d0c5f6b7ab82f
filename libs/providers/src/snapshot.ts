import {
  parseModel,
  readSnapshot,
  relativePath,
  type Config,
} from '@nx-schema/config';
import { canonicalModel, CODES, fail, fingerprint } from '@nx-schema/model';
import type { FileReader, Saw } from './provider';

/** Reads `source.model`, for any engine. */
export function snapshotReader(path: string): FileReader {
  const hash = ({ source }: Config, saw?: Saw): string => {
    const text = readSnapshot(path, source.position);
    saw?.(path, text);
    return fingerprint([text]);
  };
  return {
    read({ source, provider, defaultSchema, workspaceRoot }) {
      const file = relativePath(workspaceRoot, path);
      const model = parseModel(
        readSnapshot(path, source.position),
        file,
        'Restore it, or take the snapshot again.',
      );
      if (model.provider !== provider)
        fail(
          CODES.configInvalid,
          `The snapshot ${file} is of ${model.provider}, but the provider is ${provider}. Change one of them.`,
          source.position,
        );
      if (
        defaultSchema &&
        model.schemas.some(({ name }) => name === defaultSchema)
      )
        model.defaultSchema = defaultSchema;
      return { model: canonicalModel(model), definitions: [], warnings: [] };
    },
    fingerprint: hash,
    fingerprintStatements: hash,
  };
}
