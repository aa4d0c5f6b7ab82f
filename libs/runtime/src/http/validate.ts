import type { JsonSchema } from './field.js';
import { HttpError } from './problem.js';

const patterns = new Map<string, RegExp>();

/**
 * Refuses a value that does not fit. It does not go through Fastify's validator,
 * which a host app may have set to coerce values and to strip fields.
 */
export function validate(
  schema: JsonSchema,
  value: unknown,
  subject: string,
  path = '',
): void {
  const fault = faultOf(schema, value);
  if (fault)
    throw new HttpError(400, `${path ? `"${path}"` : subject} ${fault}.`);
  const below = (key: string | number): string =>
    path ? `${path}/${key}` : String(key);

  const { items, properties, required = [] } = schema;
  if (items && Array.isArray(value))
    value.forEach((item, index) => {
      validate(items, item, subject, below(index));
    });
  if (!properties || typeof value !== 'object' || value === null) return;
  for (const [name, inner] of Object.entries(value)) {
    const known = Object.hasOwn(properties, name)
      ? properties[name]
      : undefined;
    if (!known) throw new HttpError(400, `"${below(name)}" is not a field.`);
    validate(known, inner, subject, below(name));
  }
  const missing = required.find((name) => !Object.hasOwn(value, name));
  if (missing !== undefined)
    throw new HttpError(400, `"${below(missing)}" is required.`);
}

function faultOf(schema: JsonSchema, value: unknown): string | undefined {
  const {
    minimum = -Infinity,
    maximum = Infinity,
    maxLength = Infinity,
    pattern,
    description,
  } = schema;
  const types =
    typeof schema.type === 'string' ? [schema.type] : (schema.type ?? []);
  const type =
    value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  if (
    !types.includes(type) &&
    !(types.includes('integer') && Number.isInteger(value))
  )
    return `must be ${description && pattern ? description : types.join(' or ')}`;
  if (schema.enum && !schema.enum.includes(value))
    return `must be one of ${JSON.stringify(schema.enum)}`;
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return 'is too large';
    return value < minimum || value > maximum
      ? `must be from ${minimum} to ${maximum}`
      : undefined;
  }
  if (typeof value !== 'string') return undefined;
  // Half a surrogate pair would be stored as another character.
  if (/\p{Surrogate}/u.test(value)) return 'must be valid Unicode';
  if (value.length > maxLength && Array.from(value).length > maxLength)
    return `must not have more than ${maxLength} characters`;
  return pattern && !compiled(pattern).test(value)
    ? `must be ${description ?? 'of its format'}`
    : undefined;
}

function compiled(pattern: string): RegExp {
  const known = patterns.get(pattern) ?? new RegExp(pattern);
  patterns.set(pattern, known);
  return known;
}
