/** What one property is over HTTP. */
export interface Field {
  type: keyof typeof TYPES;
  /** The only values allowed. */
  values?: readonly (string | number)[];
  /** The width of an integer. */
  bits?: number;
  unsigned?: true;
  /** A decimal's digits before and after the point. */
  digits?: readonly [number, number];
  /** In characters, or in bytes. */
  maxLength?: number;
  /** The number of arrays around the type. */
  dimensions?: number;
  /** The columns of a table-valued parameter. */
  fields?: Fields;
  nullable?: true;
  /** It must be given when a row is created or replaced. */
  required?: true;
  /** Which requests may set it. Absent where all may. */
  write?: 'never' | 'create' | 'update';
  /** It is in no response, filter or order. */
  hidden?: true;
  /** Only some versions of the schema have it. */
  versioned?: true;
  description?: string;
  /** Between the default type, which JSON carries, and the one that the config chose. */
  conversion?: {
    decode(stored: never): unknown;
    encode(value: never): unknown;
  };
}

export type Fields = Readonly<Record<string, Field>>;

/** The part of JSON Schema that describes a field. Requests are checked against the very one that is published. */
export interface JsonSchema {
  type?: string | string[];
  format?: string;
  pattern?: string;
  enum?: readonly unknown[];
  minimum?: number;
  maximum?: number;
  maxLength?: number;
  contentEncoding?: string;
  description?: string;
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: false;
}

const DATE = String.raw`\d{4,}-\d\d-\d\d`;
const TIME = String.raw`\d\d:\d\d(:\d\d(\.\d+)?)?`;
const ZONE = String.raw`(Z|[+-]\d\d(:\d\d){0,2})`;

const text = (
  pattern: string,
  description: string,
  format?: string,
): JsonSchema => ({
  type: 'string',
  pattern: `^(${pattern})$`,
  description,
  ...(format && { format }),
});
const moment = (
  pattern: string,
  example: string,
  format?: string,
): JsonSchema =>
  text(`${pattern}( BC)?|-?infinity`, `as in ${example}`, format);

/** Wide numbers are strings, because a JSON number would lose their digits. */
export const TYPES = {
  boolean: { type: 'boolean' },
  integer: { type: 'integer' },
  bigint: text(String.raw`-?\d{1,38}`, 'a whole number in a string'),
  decimal: text(
    String.raw`-?\d+(\.\d+)?|NaN|-?Infinity`,
    'a decimal number in a string',
  ),
  float: {
    ...text('NaN|-?Infinity', 'a number, "NaN" or "Infinity"'),
    type: ['number', 'string'],
  },
  string: { type: 'string' },
  uuid: text(
    '[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}',
    'a UUID',
    'uuid',
  ),
  date: moment(DATE, '2030-12-31', 'date'),
  time: text(String.raw`-?\d?${TIME}`, 'as in 23:59:00'),
  zonedTime: text(TIME + ZONE, 'as in 23:59:00+01:00'),
  timestamp: moment(`${DATE}T${TIME}`, '2030-12-31T23:59:00'),
  instant: moment(
    `${DATE}T${TIME}${ZONE}`,
    '2030-12-31T23:59:00Z',
    'date-time',
  ),
  /** Where the database keeps whatever form it is given. */
  anyDate: moment(
    `${DATE}(T${TIME}${ZONE}?)?`,
    '2030-12-31 or 2030-12-31T23:59:00',
  ),
  binary: {
    ...text('[A-Za-z0-9+/]*={0,2}', 'base64'),
    contentEncoding: 'base64',
  },
  json: { type: ['string', 'number', 'boolean', 'object', 'array'] },
  unknown: { type: ['string', 'number', 'object'] },
  rows: { type: 'array' },
} satisfies Record<string, JsonSchema>;

export function schemaOf(field: Field): JsonSchema {
  const { dimensions = 0, nullable } = field;
  // No database can declare that an array holds no nulls.
  const schema =
    dimensions > 0
      ? {
          type: 'array',
          items: schemaOf({
            ...field,
            dimensions: dimensions - 1,
            nullable: true,
          }),
        }
      : scalarSchemaOf(field);
  if (!nullable) return schema;
  return {
    ...schema,
    type: [schema.type ?? [], 'null'].flat(),
    ...(schema.enum && { enum: [...schema.enum, null] }),
  };
}

/** An object with these fields and no other. */
export function objectSchemaOf(
  fields: [string, Field][],
  isRequired: (name: string, field: Field) => boolean,
): JsonSchema {
  return {
    type: 'object',
    properties: Object.fromEntries(
      fields.map(([name, field]) => [name, schemaOf(field)]),
    ),
    required: fields
      .filter(([name, field]) => isRequired(name, field))
      .map(([name]) => name),
    additionalProperties: false,
  };
}

function scalarSchemaOf({
  type,
  values,
  bits,
  unsigned,
  digits,
  maxLength,
  fields = {},
}: Field): JsonSchema {
  const sign = unsigned ? '' : '-?';
  if (values?.length) return { ...TYPES[type], enum: values };
  if (type === 'rows')
    return {
      type: 'array',
      items: objectSchemaOf(
        Object.entries(fields),
        (_name, { nullable }) => !nullable,
      ),
    };
  if (type === 'integer' && bits) {
    const limit =
      bits > 32
        ? Number.MAX_SAFE_INTEGER
        : 2 ** (unsigned ? bits : bits - 1) - 1;
    return {
      type,
      minimum: unsigned ? 0 : Math.max(-limit - 1, Number.MIN_SAFE_INTEGER),
      maximum: limit,
    };
  }
  if (type === 'bigint' && unsigned)
    return text(
      String.raw`\d{1,20}`,
      'a whole number in a string, not below 0',
    );
  if (digits) {
    const [whole, fraction] = digits;
    const pattern = String.raw`${sign}${whole > 0 ? String.raw`0*\d{1,${whole}}` : '0'}(\.\d{0,${fraction}}0*(?<!\.))?|NaN`;
    return text(
      pattern,
      `a number in a string, with up to ${whole} digits before the point and ${fraction} after`,
    );
  }
  if (maxLength === undefined) return TYPES[type];
  return {
    ...TYPES[type],
    maxLength: type === 'binary' ? Math.ceil(maxLength / 3) * 4 : maxLength,
  };
}
