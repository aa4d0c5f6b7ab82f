import { Codec } from './codec.js';
import {
  objectSchemaOf,
  schemaOf,
  type Field,
  type Fields,
  type JsonSchema,
} from './field.js';
import {
  COMPARISONS,
  DEFAULT_PAGE_SIZE,
  MAX_PAGE_NUMBER,
} from './list-query.js';
import type {
  Catalog,
  Operation,
  Resource,
  RoutineResource,
} from './resource.js';
import { pathOf, ROUTES } from './routes.js';
import { parametersSchemaOf } from './routine-route.js';

const PROBLEMS = {
  400: 'The request is malformed, or a value does not fit its column.',
  401: 'The request has no valid credentials.',
  403: 'The request is not allowed.',
  404: 'There is no row with this key.',
  409: 'The change conflicts with another row or another change.',
  412: 'If-Match does not hold the ETag that the row has now.',
  413: 'The body is too large.',
  503: 'The database cannot be reached.',
};

const OPERATIONS: Record<
  Operation,
  { summary: string; body?: string; problems: (keyof typeof PROBLEMS)[] }
> = {
  list: { summary: 'List rows', problems: [] },
  get: { summary: 'Read a row', problems: [404] },
  create: { summary: 'Create a row', body: 'New', problems: [409, 413] },
  replace: {
    summary: 'Replace a row',
    body: 'Replacement',
    problems: [404, 409, 412, 413],
  },
  update: {
    summary: 'Change a row',
    body: 'Update',
    problems: [404, 409, 412, 413],
  },
  delete: { summary: 'Delete a row', problems: [404, 409, 412] },
  restore: { summary: 'Restore a deleted row', problems: [404, 409, 412] },
};

const json = (schema: object): object => ({
  content: { 'application/json': { schema } },
});
const reference = (name: string): object => ({
  $ref: `#/components/schemas/${name}`,
});

/** The OpenAPI 3.1 document of all that is served. */
export function describe(catalog: Catalog, prefix: string): object {
  const paths: Record<string, Record<string, object>> = {};
  const schemas: Record<string, object> = {};
  for (const [resource] of catalog.resources) {
    const codec = new Codec(resource);
    schemas[resource.title] = described(
      rowSchemaOf(resource.fields),
      resource.fields,
    );
    for (const operation of resource.operations) {
      const { body } = OPERATIONS[operation];
      if (body)
        schemas[`${resource.title}.${body}`] = described(
          codec.bodySchema(operation as 'create'),
          resource.fields,
        );
      const item = (paths[
        pathOf(resource, operation, (name) => `{${name}}`)
      ] ??= {});
      item[ROUTES[operation].method.toLowerCase()] = operationOf(
        codec,
        operation,
        catalog.maxPageSize,
      );
    }
  }
  for (const [routine] of catalog.routines)
    paths[routine.path] = { post: routineOf(routine) };

  const problem = {
    type: 'object',
    properties: {
      type: { type: 'string' },
      title: { type: 'string' },
      status: { type: 'integer' },
      detail: { type: 'string' },
    },
  };
  return {
    openapi: '3.1.0',
    info: { title: catalog.title, version: '1' },
    servers: [{ url: prefix || '/' }],
    security: [{ token: [] }],
    tags: [...catalog.resources, ...catalog.routines].map(
      ([{ title, description }]) => ({ name: title, description }),
    ),
    paths,
    components: {
      schemas,
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      responses: Object.fromEntries(
        Object.entries(PROBLEMS).map(([status, description]) => [
          status,
          {
            description,
            content: { 'application/problem+json': { schema: problem } },
          },
        ]),
      ),
    },
  };
}

function rowSchemaOf(fields: Fields): JsonSchema {
  return objectSchemaOf(
    Object.entries(fields).filter(([, { hidden }]) => !hidden),
    (_name, { versioned }) => !versioned,
  );
}

function described(schema: JsonSchema, fields: Fields): JsonSchema {
  const properties = Object.entries(schema.properties ?? {}).map(
    ([name, property]): [string, JsonSchema] => {
      const description = fields[name]?.description;
      return [name, description ? { ...property, description } : property];
    },
  );
  return { ...schema, properties: Object.fromEntries(properties) };
}

function problemsOf(statuses: number[]): object {
  return Object.fromEntries(
    [400, 401, 403, ...statuses, 503].map((status) => [
      status,
      { $ref: `#/components/responses/${status}` },
    ]),
  );
}

function operationOf(
  codec: Codec,
  operation: Operation,
  maxPageSize: number,
): object {
  const { resource } = codec;
  const { title, key = [], token } = resource;
  const { summary, body, problems } = OPERATIONS[operation];
  const keyParameters = key.map((name) => ({
    name,
    in: 'path',
    required: true,
    schema: schemaOf(codec.field(name)),
  }));
  const precondition =
    token && problems.includes(412)
      ? [{ name: 'If-Match', in: 'header', schema: { type: 'string' } }]
      : [];
  return {
    operationId: `${title}.${operation}`,
    summary,
    tags: [title],
    parameters:
      operation === 'list'
        ? listParameters(codec, maxPageSize)
        : [...(ROUTES[operation].hasKey ? keyParameters : []), ...precondition],
    requestBody: body && {
      required: true,
      ...json(reference(`${title}.${body}`)),
    },
    responses: { ...successOf(resource, operation), ...problemsOf(problems) },
  };
}

function successOf(
  { title, token, fields }: Resource,
  operation: Operation,
): object {
  if (operation === 'delete')
    return { 204: { description: 'The row is deleted.' } };
  if (operation !== 'list') {
    const headers = token && { ETag: { schema: { type: 'string' } } };
    return {
      [operation === 'create' ? 201 : 200]: {
        description: 'The row as it is stored.',
        headers,
        ...json(reference(title)),
      },
    };
  }
  const count = { type: 'integer' };
  // `select` can leave any field out.
  const items = {
    type: 'array',
    items: {
      anyOf: [reference(title), { ...rowSchemaOf(fields), required: [] }],
    },
  };
  const properties = {
    items,
    total: count,
    pageSize: count,
    pageNumber: count,
    nextCursor: { type: ['string', 'null'] },
  };
  const description =
    'One page. With a cursor it has nextCursor, and else the three counts.';
  return {
    200: {
      description,
      ...json({ type: 'object', properties, required: ['items'] }),
    },
  };
}

function listParameters(codec: Codec, maxPageSize: number): object[] {
  const paging: Record<string, object> = {
    pageSize: {
      schema: {
        type: 'integer',
        minimum: 1,
        maximum: maxPageSize,
        default: Math.min(DEFAULT_PAGE_SIZE, maxPageSize),
      },
    },
    pageNumber: {
      schema: { type: 'integer', minimum: 1, maximum: MAX_PAGE_NUMBER },
    },
    cursor: {
      schema: { type: 'string' },
      description:
        'Empty for the first page, and then the nextCursor of the page before.',
    },
    orderBy: {
      schema: { type: 'string' },
      description:
        'Fields with commas between them, and a - before each that descends.',
    },
    select: {
      schema: { type: 'string' },
      description: 'The fields to give, with commas between them.',
    },
  };
  const filters = codec.visible
    .filter(([name]) => !(name in paging))
    .map(
      ([name, field]) =>
        [
          name,
          { style: 'deepObject', explode: true, schema: operatorsOf(field) },
        ] as const,
    );
  return [...Object.entries(paging), ...filters].map(([name, parameter]) => ({
    name,
    in: 'query',
    ...parameter,
  }));
}

function operatorsOf(field: Field): JsonSchema {
  const value = schemaOf(field);
  const others = {
    in: { type: 'array', items: value },
    isNull: { type: 'boolean' },
    contains: { type: 'string' },
    startsWith: { type: 'string' },
  };
  return {
    type: 'object',
    properties: {
      ...Object.fromEntries(COMPARISONS.map((name) => [name, value])),
      ...others,
    },
  };
}

function routineOf(routine: RoutineResource): object {
  const { title, returns, output = {}, results } = routine;
  const rows = (fields?: Fields): JsonSchema => ({
    type: 'array',
    items: fields ? rowSchemaOf(fields) : { type: 'object' },
  });
  const [first] = results ?? [];
  const [field] = Object.values(first ?? {});
  const value = field ? schemaOf(field) : { type: 'null' };
  const sets = results?.length
    ? { prefixItems: results.map(rows) }
    : { items: rows() };
  const properties =
    returns === 'outcome'
      ? {
          output: rowSchemaOf(output),
          resultSets: { type: 'array', ...sets },
          returnValue: { type: 'integer' },
        }
      : {
          result: {
            nothing: value,
            value,
            values: { type: 'array', items: value },
            row: rows(first).items,
            rows: rows(first),
          }[returns],
        };
  return {
    operationId: `${title}.call`,
    summary: 'Call the routine',
    tags: [title],
    requestBody: json(parametersSchemaOf(routine)),
    responses: {
      200: {
        description: 'What it gave.',
        ...json({ type: 'object', properties }),
      },
      ...problemsOf([409, 413]),
    },
  };
}
