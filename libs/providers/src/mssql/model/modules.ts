import {
  CODES,
  displayName,
  error,
  warning,
  type Column,
  type Routine,
  type RoutineResult,
  type View,
} from '@nx-schema/model';
import type { RoutineDefinition, ViewDefinition } from '../catalog/definitions';
import { toTyped } from '../typing/sql-type';
import { columnOf, print, type Builder } from './builder';
import { indexOf } from './tables';

export function viewOf(view: ViewDefinition, builder: Builder): View {
  const { schema, name, comment, text, triggers } = view;
  const columns = columnsOf(view, builder);
  const names = columns.map((column) => column.name.toLowerCase());
  const place = names.findIndex(
    (column, index) => column === '' || names.indexOf(column) < index,
  );
  if (place !== -1) {
    const message = `Column ${place + 1} of ${displayName(view)} has no name of its own. Give it one with AS.`;
    builder.diagnostics.push(
      error(CODES.statementFailed, message, view.position),
    );
  }
  const indexes = view.indexes.map((index) => indexOf(index, columns, builder));
  return {
    schema,
    name,
    comment,
    materialized: indexes.some(({ clustered }) => clustered),
    columns,
    definition: text,
    indexes,
    triggers,
  };
}

export function routineOf(
  routine: RoutineDefinition,
  builder: Builder,
): Routine {
  const { schema, name, kind, comment, bodyHash } = routine;
  return {
    ...{ schema, name, kind, comment, bodyHash },
    language: routine.external ? 'external' : 'sql',
    parameters: routine.parameters.map((parameter) => ({
      name: parameter.name,
      ...toTyped(builder.resolver.type(parameter.type, 1)),
      // An OUTPUT parameter takes a value too.
      mode: parameter.output ? 'inout' : 'in',
      default: parameter.default && print(parameter.default, [], builder).text,
      comment: parameter.comment,
    })),
    ...(kind === 'procedure'
      ? resultSetsOf(routine, builder)
      : { result: resultOf(routine, builder) }),
  };
}

function resultOf(routine: RoutineDefinition, builder: Builder): RoutineResult {
  const { returns } = routine;
  if (returns?.kind === 'scalar')
    return {
      kind: 'scalar',
      set: false,
      ...toTyped(builder.resolver.type(returns.type, 1)),
    };
  return { kind: 'row', set: true, columns: columnsOf(routine, builder) };
}

function resultSetsOf(
  procedure: RoutineDefinition,
  { resolver, diagnostics }: Builder,
): Pick<Routine, 'resultSets' | 'unknownResults'> {
  const sets = resolver.resultSetsOf(procedure);
  if (!sets.some(({ incomplete }) => incomplete))
    return {
      resultSets: sets.map(({ outputs }) => ({
        columns: outputs.map((output) => columnOf(output)),
      })),
    };
  const message = `The rows that ${displayName(procedure)} returns cannot be told from its body, so they are unknown. State its "resultSets" under "declarations" in the config.`;
  diagnostics.push(warning(CODES.typeUnknown, message, procedure.position));
  return { unknownResults: true };
}

function columnsOf(
  module: ViewDefinition | RoutineDefinition,
  { resolver, diagnostics }: Builder,
): Column[] {
  const { outputs, incomplete } = resolver.shapeOf(module);
  if (incomplete) {
    const message = `${displayName(module)} has columns that cannot be told, as after a * from something that is not defined, and those are missing. State its "columns" under "declarations" in the config.`;
    diagnostics.push(warning(CODES.typeUnknown, message, module.position));
  }
  return outputs.map((output) =>
    columnOf(output, module.columnComments?.get(output.name.toLowerCase())),
  );
}
