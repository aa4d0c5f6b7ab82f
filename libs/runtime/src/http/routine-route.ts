import type { FastifyInstance } from 'fastify';
import type { RouteAccess } from './access.js';
import { objectSchemaOf, type Fields, type JsonSchema } from './field.js';
import { toJson, valuesFromJson, valuesToJson } from './json-values.js';
import type { Call, Catalog, RoutineResource } from './resource.js';
import { validate } from './validate.js';

export function parametersSchemaOf({
  parameters,
}: RoutineResource): JsonSchema {
  return objectSchemaOf(
    Object.entries(parameters),
    (_name, { required = false }) => required,
  );
}

/** A POST with the parameters as its body. A function answers `{ result }`. */
export function addRoutine(
  app: FastifyInstance,
  routine: RoutineResource,
  call: Call,
  { maxBodyBytes }: Catalog,
): void {
  const access: RouteAccess = { resource: routine.name, operation: 'call' };
  app.post(
    routine.path,
    { bodyLimit: maxBodyBytes, config: { access } },
    async ({ body = {} }) => {
      validate(parametersSchemaOf(routine), body, 'The body');
      return answerOf(
        routine,
        await call(valuesFromJson(routine.parameters, body as object) as never),
      );
    },
  );
}

function answerOf(
  { returns, output = {}, results, withheld = [] }: RoutineResource,
  result: unknown,
): object {
  const rowOf = (row: object, fields: Fields | undefined): object =>
    fields
      ? valuesToJson(fields, row)
      : Object.fromEntries(
          Object.entries(row)
            .filter(([name]) => !withheld.includes(name.toLowerCase()))
            .map(([name, value]) => [name, toJson(value)]),
        );
  const [first] = results ?? [];
  if (returns === 'outcome') {
    const outcome = result as { output: object; resultSets: object[][] };
    return {
      ...outcome,
      output: rowOf(outcome.output, output),
      resultSets: outcome.resultSets.map((rows, index) =>
        rows.map((row) => rowOf(row, results?.[index])),
      ),
    };
  }
  if (returns === 'rows')
    return { result: (result as object[]).map((row) => rowOf(row, first)) };
  if (returns === 'row') return { result: rowOf(result as object, first) };
  const [field] = Object.values(first ?? {});
  return {
    result:
      returns === 'values'
        ? (result as unknown[]).map((value) => toJson(value, field))
        : toJson(result ?? null, field),
  };
}
