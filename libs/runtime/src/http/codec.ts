import type { FastifyRequest } from 'fastify';
import {
  fromJson,
  fromText,
  schemaOf,
  toJson,
  type Field,
  type JsonSchema,
} from './field.js';
import { HttpError } from './problem.js';
import type { Resource } from './resource.js';
import { validate } from './validate.js';

export type Values = Record<string, unknown>;

type Operation = 'create' | 'replace' | 'update';

/** Converts between one resource's requests and responses, and its rows. */
export class Codec<Row> {
  readonly #fields: ReadonlyMap<string, Field>;
  readonly #key: readonly string[];
  readonly #schemas = new Map<Field | Operation, JsonSchema>();

  constructor({ fields, key = [] }: Resource<Row>) {
    this.#fields = new Map(Object.entries<Field>(fields));
    this.#key = key;
  }

  field(name: string): Field {
    const field = this.#fields.get(name);
    if (field) return field;
    throw new HttpError(400, `"${name}" is not a field.`);
  }

  /** The value of a field, from a path or a query string. */
  readText(request: FastifyRequest, name: string, text: string): unknown {
    const field = this.field(name);
    const value = fromText(field, text);
    validate(
      request,
      this.#schema(field, () => schemaOf(field)),
      value,
      `"${name}"`,
    );
    return fromJson(field, value);
  }

  readKey(request: FastifyRequest): Values {
    const params = request.params as Record<string, string>;
    return Object.fromEntries(
      this.#key.map((name) => [
        name,
        this.readText(request, name, params[name] ?? ''),
      ]),
    );
  }

  readBody(request: FastifyRequest, operation: Operation): Values {
    const schema = this.#schema(operation, () => this.#bodySchema(operation));
    validate(request, schema, request.body, 'The body');
    return this.#convert(request.body as Values, fromJson);
  }

  write(row: Row): Values {
    return this.#convert(row as Values, toJson);
  }

  /** What follows the resource's path in the URL of a row. */
  pathOf(written: Values): string {
    return this.#key
      .map((name) => written[name])
      .map((value) =>
        typeof value === 'string' ? value : JSON.stringify(value),
      )
      .map((segment) => `/${encodeURIComponent(segment)}`)
      .join('');
  }

  #convert(
    values: Values,
    convert: (field: Field, value: unknown) => unknown,
  ): Values {
    return Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        convert(this.field(name), value),
      ]),
    );
  }

  /** Fastify finds a compiled schema again by its identity. */
  #schema(purpose: Field | Operation, build: () => JsonSchema): JsonSchema {
    const schema = this.#schemas.get(purpose) ?? build();
    this.#schemas.set(purpose, schema);
    return schema;
  }

  #bodySchema(operation: Operation): JsonSchema {
    const fields = [...this.#fields];
    const needs = ([name, { required }]: [string, Field]): boolean =>
      required === true &&
      (operation === 'create' ||
        (operation === 'replace' && !this.#key.includes(name)));
    return {
      type: 'object',
      additionalProperties: false,
      required: fields.filter(needs).map(([name]) => name),
      properties: Object.fromEntries(
        fields.map(([name, field]) => [
          name,
          !field.readOnly && schemaOf(field),
        ]),
      ),
    };
  }
}
