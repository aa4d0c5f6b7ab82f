import type { FastifyRequest } from 'fastify';
import {
  objectSchemaOf,
  schemaOf,
  type Field,
  type JsonSchema,
} from './field.js';
import {
  fromJson,
  fromText,
  valuesFromJson,
  valuesToJson,
} from './json-values.js';
import { HttpError } from './problem.js';
import type { Resource } from './resource.js';
import { validate } from './validate.js';

export type Values = Record<string, unknown>;

export type Write = 'create' | 'replace' | 'update';

/** Converts between one resource's requests and responses, and its rows. */
export class Codec {
  readonly resource: Resource;
  readonly #schemas = new Map<Write, JsonSchema>();
  readonly #fieldSchemas = new Map<Field, JsonSchema>();

  constructor(resource: Resource) {
    this.resource = resource;
  }

  get visible(): [string, Field][] {
    return Object.entries(this.resource.fields).filter(
      ([, { hidden }]) => !hidden,
    );
  }

  /** A hidden one is refused in the same words as one that does not exist. */
  field(name: string): Field {
    const { fields } = this.resource;
    const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
    if (field && !field.hidden) return field;
    throw new HttpError(400, `"${name}" is not a field.`);
  }

  /** The value of a field, from a path, a query string or a header. */
  readText(name: string, text: string): unknown {
    const field = this.field(name);
    const value = fromText(field, text);
    let schema = this.#fieldSchemas.get(field);
    if (!schema) this.#fieldSchemas.set(field, (schema = schemaOf(field)));
    validate(schema, value, `"${name}"`);
    return fromJson(field, value);
  }

  readKey({ params }: FastifyRequest): Values {
    const { key = [] } = this.resource;
    return Object.fromEntries(
      key.map((name) => [
        name,
        this.readText(name, (params as Record<string, string>)[name] ?? ''),
      ]),
    );
  }

  readBody({ body }: FastifyRequest, write: Write): Values {
    const schema = this.bodySchema(write);
    const fixed = this.visible.find(
      ([name]) =>
        Object.hasOwn(Object(body) as object, name) &&
        !schema.properties?.[name],
    );
    if (fixed) throw new HttpError(400, `"${fixed[0]}" is read-only.`);
    validate(schema, body, 'The body');
    return valuesFromJson(this.resource.fields, body as object);
  }

  bodySchema(write: Write): JsonSchema {
    const { fields, key = [] } = this.resource;
    const wanted = write === 'create' ? write : 'update';
    const schema =
      this.#schemas.get(write) ??
      objectSchemaOf(
        Object.entries(fields).filter(
          ([, field]) => (field.write ?? wanted) === wanted,
        ),
        // Nobody can send back what they cannot read.
        (name, { required = false, hidden }) =>
          required &&
          (write === 'create' ||
            (write === 'replace' && !hidden && !key.includes(name))),
      );
    this.#schemas.set(write, schema);
    return schema;
  }

  /** What a PUT leaves as it is, unless it is given. */
  get kept(): string[] {
    return Object.entries(this.resource.fields).flatMap(
      ([name, { hidden, write }]) =>
        hidden || write === 'never' ? [name] : [],
    );
  }

  write(row: object): Values {
    return valuesToJson(this.resource.fields, row);
  }

  /** What follows the resource's path in the URL of a row. */
  pathOf(written: Values): string {
    const { key = [] } = this.resource;
    return key.map((name) => `/${segmentOf(written[name])}`).join('');
  }
}

export function segmentOf(value: unknown): string {
  return encodeURIComponent(
    typeof value === 'string' ? value : JSON.stringify(value),
  );
}
