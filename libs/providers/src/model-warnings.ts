import { looksMisread, type Config } from '@nx-schema/config';
import {
  CODES,
  displayName,
  keyOf,
  warning,
  type Column,
  type Diagnostic,
  type QualifiedName,
  type Routine,
} from '@nx-schema/model';
import type { Import } from './provider';

/** What is worth a word about a model, whichever engine it came from. */
export function modelWarnings(
  { model, definitions }: Import,
  config: Config,
): Diagnostic[] {
  const relations = [...model.tables, ...model.views];
  if (relations.length + model.routines.length === 0) {
    const message =
      'The source creates no table, view or routine, so there is nothing to generate. Check "source".';
    return [warning(CODES.schemaEmpty, message, config.source.position)];
  }
  const positions = new Map(
    definitions
      .filter(({ kind }) => kind !== 'type' && kind !== 'trigger')
      .map((definition) => [keyOf(definition), definition.position]),
  );
  const warn = (
    owner: QualifiedName,
    columns: Column[],
    explain: (names: string) => string,
  ): Diagnostic[] => {
    if (columns.length === 0) return [];
    const names = columns
      .map(({ name, type }) =>
        type === 'unknown' ? name || '(no name)' : `${name} (${type})`,
      )
      .join(', ');
    return names
      ? [
          warning(
            CODES.typeUnknown,
            `In ${displayName(owner)}, ${explain(names)}`,
            positions.get(keyOf(owner)),
          ),
        ]
      : [];
  };
  const ofKind = (columns: Column[], kind: string): Column[] =>
    columns.filter(({ dataType }) => dataType.kind === kind);
  const advice = config.capabilities.declarations
    ? 'Correct a misspelt name, or state the type under "declarations" in the config.'
    : 'If a name is misspelt, correct it.';

  const misread = relations.find(
    (owner) =>
      positions.has(keyOf(owner)) &&
      (isMisread(owner) || owner.columns.some(isMisread)),
  );
  const doubtful = relations.filter(({ columns }) =>
    columns.some(
      ({ dataType: { kind } }) => kind === 'unknown' || kind === 'opaque',
    ),
  );
  return [
    ...(misread
      ? [
          warning(
            CODES.sourceUnreadable,
            `A name or a description in ${displayName(misread)} looks like text in a code page other than Windows-1252. Save the files as UTF-8.`,
            positions.get(keyOf(misread)),
          ),
        ]
      : []),
    ...[...doubtful, ...model.routines].flatMap((owner) =>
      warn(
        owner,
        ofKind(
          'columns' in owner ? owner.columns : resultColumnsOf(owner),
          'unknown',
        ),
        (names) =>
          `the type of ${names} is not known, and so is \`unknown\`. ${advice}`,
      ),
    ),
    ...doubtful.flatMap((owner) =>
      warn(
        owner,
        ofKind(owner.columns, 'opaque'),
        (names) =>
          `the values of ${names} have no fixed form, so the property is \`unknown\`. Give the column a plain type, or convert it in a view.`,
      ),
    ),
  ];
}

function resultColumnsOf({ result, resultSets = [] }: Routine): Column[] {
  return [...(result?.kind === 'row' ? [result] : []), ...resultSets].flatMap(
    ({ columns }) => columns,
  );
}

function isMisread({
  name,
  comment,
}: {
  name: string;
  comment?: string;
}): boolean {
  return looksMisread(name) || (comment !== undefined && looksMisread(comment));
}
