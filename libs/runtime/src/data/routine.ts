import { valueIn, valueOut, valuesIn } from './boundary.js';
import type { Context } from './context.js';
import type { ResultSet, Values } from './engine.js';
import { InvalidInputError } from './errors.js';
import type { ParameterMap, RoutineMap, ValueMap } from './map.js';

/** What a procedure gives. */
export interface Outcome<Output, ResultSets> {
  output: Output;
  resultSets: ResultSets;
  /** SQL Server's RETURN. */
  returnValue?: number;
}

/** Rows whose columns could not be told beforehand. They hold the driver's own values. */
export type UnknownResults = Record<string, unknown>[][];

export async function callRoutine<Result, Database>(
  context: Context<Database>,
  routine: RoutineMap,
  given: object = {},
): Promise<Result> {
  const { engine, versions } = context;
  const { name, parameters, returns, results } = routine;
  if (!engine.call)
    throw new InvalidInputError('This database has no routines.');
  const unknown = Object.keys(given).find(
    (property) => !Object.hasOwn(parameters, property),
  );
  if (unknown !== undefined)
    throw new InvalidInputError(`${name} has no parameter "${unknown}".`);
  const missing = Object.entries(parameters).find(
    ([property, map]) =>
      isRequired(map) && (given as Values)[property] === undefined,
  );
  if (missing) throw new InvalidInputError(`${name} needs "${missing[0]}".`);

  const stored = Object.entries(parameters)
    .filter(([property]) => property in given)
    .map(([property, map]): [string, unknown] => {
      const [{ columns }, value] = [map, (given as Values)[property]];
      return [
        property,
        columns && Array.isArray(value)
          ? value.map((row: object) => valuesIn({ columns }, row))
          : valueIn(map, value),
      ];
    });
  // Only the check is repeated after a migration, as a routine may commit half of its work.
  if (routine.lifetime)
    await versions?.guard(context as Context, () =>
      Promise.resolve(routine).then(versions.require.bind(versions)),
    );
  const raw = await engine.call(
    context as Context,
    routine,
    Object.fromEntries(stored),
  );
  const decode = (map: ValueMap, value: unknown): unknown =>
    (value ?? null) === null ? null : valueOut(map, engine.decode(map, value));
  const rowsOf = (
    { names, rows }: ResultSet,
    columns?: Readonly<Record<string, ValueMap>>,
  ): Values[] =>
    rows.map((row) =>
      Object.fromEntries(
        columns
          ? Object.entries(columns).map(([property, map], index) => [
              property,
              decode(map, row[index]),
            ])
          : names.map((column, index) => [column, row[index]]),
      ),
    );
  // A procedure that returns early sends fewer sets than it has.
  const sets = results
    ? results.map((columns, index) =>
        rowsOf(raw.resultSets[index] ?? { names: [], rows: [] }, columns),
      )
    : raw.resultSets.map((set) => rowsOf(set));

  const [rows = []] = sets;
  const values = (): unknown[] => rows.map((row) => Object.values(row)[0]);
  const shapes = {
    nothing: () => undefined,
    value: () => values()[0] ?? null,
    values,
    row: () => rows[0],
    rows: () => rows,
    outcome: () => ({
      output: Object.fromEntries(
        Object.entries(parameters)
          .filter(([property]) => property in raw.output)
          .map(([property, map]) => [
            property,
            decode(map, raw.output[property]),
          ]),
      ),
      resultSets: sets,
      ...(raw.returnValue !== undefined && { returnValue: raw.returnValue }),
    }),
  };
  return shapes[returns]() as Result;
}

export function isOutput({ mode }: ParameterMap): boolean {
  return mode === 'out' || mode === 'inout';
}

function isRequired(map: ParameterMap): boolean {
  return !map.optional && !isOutput(map);
}

/** A function's rows, which were selected in the order of its columns. */
export function resultSetOf(rows: Values[]): ResultSet {
  return {
    names: Object.keys(rows[0] ?? {}),
    rows: rows.map((row) => Object.values(row)),
  };
}
