import type { FastifyRequest } from 'fastify';
import type { JsonSchema } from './field.js';
import { HttpError } from './problem.js';

interface Violation {
  keyword: string;
  instancePath: string;
  params: Record<string, unknown>;
  message?: string | undefined;
}

/**
 * Refuses a value that does not fit. Fastify compiles each schema on its first
 * use, so an API with a thousand tables starts as fast as one with ten.
 */
export function validate(
  request: FastifyRequest,
  schema: JsonSchema,
  value: unknown,
  subject: string,
): void {
  const check = request.compileValidationSchema(schema);
  if (check(value)) return;
  const [error] = check.errors ?? [];
  throw new HttpError(
    400,
    error ? describe(error, subject) : `${subject} is not valid.`,
  );
}

function describe(
  { keyword, instancePath, params, message }: Violation,
  subject: string,
): string {
  const name = instancePath ? `"${instancePath.slice(1)}"` : subject;
  const { additionalProperty, allowedValues } = params;
  if (keyword === 'additionalProperties')
    return `"${String(additionalProperty)}" is not a field.`;
  if (keyword === 'false schema') return `${name} is read-only.`;
  if (keyword === 'enum')
    return `${name} must be one of ${JSON.stringify(allowedValues)}.`;
  return `${name} ${message ?? 'is not valid'}.`;
}
