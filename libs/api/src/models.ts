import { loadConfig, parseModel, type Overrides } from '@nx-schema/config';
import {
  canonicalModel,
  CODES,
  completeModel,
  displayName,
  fail,
  keyOf,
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
  const model = parseModel(
    JSON.stringify(canonicalModel(completeModel(draft))),
    'model',
    'Correct it.',
  );
  const tables = new Map(model.tables.map((table) => [keyOf(table), table]));
  for (const table of model.tables) {
    const ends = [
      ...[table.primaryKey ?? [], table.uniqueConstraints, table.foreignKeys]
        .flat()
        .map(({ columns }) => ({ ...table, columns })),
      ...table.foreignKeys.map(({ references }) => ({
        ...references,
        name: references.table,
      })),
    ];
    for (const end of ends) {
      const missing = end.columns.find(
        (name) =>
          !tables
            .get(keyOf(end))
            ?.columns.some((column) => column.name === name),
      );
      if (missing !== undefined)
        fail(
          CODES.modelInvalid,
          `A key of ${displayName(table)} names ${displayName(end)}.${missing}, which does not exist. Correct it.`,
        );
    }
  }
  return model;
}
