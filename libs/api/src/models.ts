import { loadConfig, parseModel, type Overrides } from '@nx-schema/config';
import {
  canonicalModel,
  completeModel,
  type Diagnostic,
  type Model,
  type ModelDraft,
} from '@nx-schema/model';
import { readDatabase } from '@nx-schema/providers';

export interface WarningOptions {
  /** Hears each warning. Without it, warnings are not shown. */
  onWarning?: (warning: Diagnostic) => void;
}

/** The overrides are those that the analyse target takes as flags. */
export interface ImportOptions extends WarningOptions, Overrides {}

/**
 * Reads the database that a `schema.config.json` describes. It writes nothing.
 * A fault in the config or the SQL rejects with a `SchemaError`.
 */
export async function importDatabase(
  configFile: string,
  options: ImportOptions = {},
): Promise<Model> {
  const { model, warnings } = await readDatabase(
    loadConfig(configFile, options),
  );
  for (const warning of warnings) options.onWarning?.(warning);
  return model;
}

/** A whole, checked model from a short description in memory. */
export function defineModel(draft: ModelDraft): Model {
  return parseModel(
    JSON.stringify(canonicalModel(completeModel(draft))),
    'model',
    'Correct it.',
  );
}
