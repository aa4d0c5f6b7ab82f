import { TYPES, type Field, type Fields } from './field.js';
import { HttpError } from './problem.js';

/** Reads a path or query parameter. What does not fit is left for validation. */
export function fromText(field: Field, value: string): unknown {
  if (
    !field.dimensions &&
    (TYPES[field.type].type === 'string' || field.type === 'unknown')
  )
    return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** Turns validated JSON into the value that a repository takes. */
export function fromJson(field: Field, value: unknown): unknown {
  const { conversion, dimensions = 0 } = field;
  const stored = storedFrom(field, value);
  try {
    return conversion
      ? each(stored, dimensions, (item) => conversion.decode(item))
      : stored;
  } catch {
    throw new HttpError(400, 'A value is outside what its field can hold.');
  }
}

function each(
  value: unknown,
  depth: number,
  convert: (item: never) => unknown,
): unknown {
  if (value === null) return null;
  return depth > 0 && Array.isArray(value)
    ? value.map((item) => each(item, depth - 1, convert))
    : convert(value as never);
}

function storedFrom(field: Field, value: unknown): unknown {
  if (!['binary', 'float', 'rows'].includes(field.type)) return value;
  if (Array.isArray(value)) return value.map((item) => storedFrom(field, item));
  if (field.fields && value) return valuesFromJson(field.fields, value);
  if (typeof value !== 'string') return value;
  if (field.type === 'float') return Number(value);
  // The decoder would drop a character that is left over.
  if (value.replace(/=+$/, '').length % 4 === 1)
    throw new HttpError(400, 'A value is not whole base64.');
  return Buffer.from(value, 'base64');
}

export function valuesFromJson(
  fields: Fields,
  values: object,
): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      fields[name] ? fromJson(fields[name], value) : value,
    ]),
  );
}

export function toJson(value: unknown, field?: Field): unknown {
  const { conversion, dimensions = 0 } = field ?? {};
  return jsonOf(
    conversion
      ? each(value, dimensions, (item) => conversion.encode(item))
      : value,
    field,
  );
}

/** JSON has no bytes, no NaN and no wide integer, and would fail or put null in their place. */
function jsonOf(value: unknown, field?: Field): unknown {
  if (field?.type === 'json' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => jsonOf(item, field));
  if (ArrayBuffer.isView(value))
    return Buffer.from(value as Uint8Array).toString('base64');
  return typeof value === 'bigint' ||
    (typeof value === 'number' && !Number.isFinite(value))
    ? String(value)
    : value;
}

/** Only the fields that are listed and not hidden, whatever else the row holds. */
export function valuesToJson(
  fields: Fields,
  values: object,
): Record<string, unknown> {
  const written: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const value = (values as Record<string, unknown>)[name];
    if (!field.hidden && value !== undefined)
      written[name] = toJson(value, field);
  }
  return written;
}
