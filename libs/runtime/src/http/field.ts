/** What one property accepts over HTTP. */
export interface Field {
  type: keyof typeof TYPES;
  /** The only values allowed. */
  values?: readonly (string | number)[];
  maxLength?: number;
  /** The number of arrays around the type. */
  dimensions?: number;
  nullable?: true;
  /** It must be given when a row is created or replaced. */
  required?: true;
  /** Only the database writes it. */
  readOnly?: true;
}

export type JsonSchema = Record<string, unknown>;

const DATE = String.raw`\d{4,}-\d\d-\d\d`;
const TIME = String.raw`\d\d:\d\d(:\d\d(\.\d+)?)?`;
const ZONE = String.raw`(Z|[+-]\d\d(:\d\d){0,2})`;

const text = (pattern: string): JsonSchema => ({
  type: 'string',
  pattern: `^(${pattern})$`,
});
const moment = (pattern: string): JsonSchema =>
  text(`${pattern}( BC)?|-?infinity`);
const integer = (bits: number): JsonSchema => ({
  type: 'integer',
  minimum: -(2 ** (bits - 1)),
  maximum: 2 ** (bits - 1) - 1,
});

/** Wide numbers are strings, because a JSON number would lose their digits. */
const TYPES = {
  boolean: { type: 'boolean' },
  int16: integer(16),
  int32: integer(32),
  int64: text(String.raw`-?\d{1,19}`),
  decimal: text(String.raw`-?\d+(\.\d+)?|NaN|-?Infinity`),
  float: { ...text('NaN|-?Infinity'), type: ['number', 'string'] },
  string: { type: 'string' },
  uuid: text('[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}'),
  date: moment(DATE),
  time: text(TIME),
  zonedTime: text(TIME + ZONE),
  timestamp: moment(`${DATE}T${TIME}`),
  zonedTimestamp: moment(`${DATE}T${TIME}${ZONE}`),
  binary: text('[A-Za-z0-9+/]*={0,2}'),
  json: { type: ['string', 'number', 'boolean', 'object', 'array'] },
} satisfies Record<string, JsonSchema>;

export function schemaOf(field: Field): JsonSchema {
  const { type, values, maxLength, dimensions = 0, nullable } = field;
  const schema: JsonSchema =
    dimensions > 0
      ? // No database can declare that an array holds no nulls.
        {
          type: 'array',
          items: schemaOf({
            ...field,
            dimensions: dimensions - 1,
            nullable: true,
          }),
        }
      : {
          ...TYPES[type],
          ...(values?.length && {
            enum: nullable ? [...values, null] : values,
          }),
          ...(maxLength && { maxLength }),
        };
  return nullable ? { ...schema, nullable } : schema;
}

/** Reads a path or query parameter. What does not fit is left for validation. */
export function fromText(field: Field, value: string): unknown {
  const isText = !field.dimensions && TYPES[field.type].type === 'string';
  if (isText) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** Turns validated JSON into the value that a repository takes. */
export function fromJson(field: Field, value: unknown): unknown {
  if (field.type !== 'binary' && field.type !== 'float') return value;
  if (Array.isArray(value)) return value.map((item) => fromJson(field, item));
  if (typeof value !== 'string') return value;
  return field.type === 'float' ? Number(value) : Buffer.from(value, 'base64');
}

export function toJson(field: Field, value: unknown): unknown {
  if (field.type !== 'binary' && field.type !== 'float') return value;
  if (Array.isArray(value)) return value.map((item) => toJson(field, item));
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  // JSON has no NaN and no infinity, and would put null in their place.
  return typeof value === 'number' && !Number.isFinite(value)
    ? String(value)
    : value;
}
