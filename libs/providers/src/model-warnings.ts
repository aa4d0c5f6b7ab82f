import type { Config } from '@nx-schema/config';
import {
  CODES,
  displayName,
  keyOf,
  warning,
  type Diagnostic,
} from '@nx-schema/model';
import type { Import } from './provider';

/** What is worth a word about a model, whichever engine it came from. */
export function modelWarnings(
  { model, definitions }: Import,
  config: Config,
): Diagnostic[] {
  const relations = [...model.tables, ...model.views];
  if (relations.length === 0) {
    const message =
      'The source creates no table and no view, so there is nothing to generate. Check "source.sql".';
    return [warning(CODES.schemaEmpty, message, config.sources[0]?.position)];
  }
  const positions = new Map(
    definitions
      .filter(({ kind }) => kind === 'table' || kind === 'view')
      .map((definition) => [keyOf(definition), definition.position]),
  );
  return relations.flatMap((relation) =>
    relation.columns
      .filter(({ dataType }) => dataType.kind === 'unknown')
      .map(({ name, type }) =>
        warning(
          CODES.typeUnknown,
          `The type ${type} of ${displayName(relation)}.${name} is not known, so its property is \`unknown\`. If the name is misspelt, correct it.`,
          positions.get(keyOf(relation)),
        ),
      ),
  );
}
