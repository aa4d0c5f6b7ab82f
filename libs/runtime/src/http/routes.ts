import type { FastifyInstance } from 'fastify';
import { Codec, type Values } from './codec.js';
import { readListQuery } from './list-query.js';
import { HttpError } from './problem.js';
import type { Reader, Resource, Writer } from './resource.js';

/** Adds the one route of a view or a table without a key: its list. */
export function addListRoute<Row>(
  app: FastifyInstance,
  resource: Resource<Row>,
  repository: Reader<Row>,
): void {
  const codec = new Codec(resource);
  app.get(resource.path, async (request) => {
    const page = await repository.list(readListQuery(request, codec) as never);
    return { ...page, items: page.items.map((row) => codec.write(row)) };
  });
}

/** Adds a table's routes: list, create, get, replace, update and delete. */
export function addCrudRoutes<Row>(
  app: FastifyInstance,
  resource: Resource<Row>,
  repository: Writer<Row>,
): void {
  const { path, key = [] } = resource;
  const rowPath = [path, ...key.map((name) => `:${name}`)].join('/');
  const codec = new Codec(resource);
  const notFound = (): HttpError =>
    new HttpError(404, 'There is no row with this key.');
  const found = (row: Row | undefined): Values => {
    if (row === undefined) throw notFound();
    return codec.write(row);
  };

  addListRoute(app, resource, repository);

  app.post(path, async (request, reply) => {
    const values = codec.readBody(request, 'create');
    const row = codec.write(await repository.create(values as never));
    return reply
      .code(201)
      .header('location', encodeURI(path) + codec.pathOf(row))
      .send(row);
  });

  app.get(rowPath, async (request) =>
    found(await repository.findByKey(codec.readKey(request) as never)),
  );

  for (const [method, operation] of [
    ['PUT', 'replace'],
    ['PATCH', 'update'],
  ] as const) {
    app.route({
      method,
      url: rowPath,
      handler: async (request) => {
        const rowKey = codec.readKey(request);
        const values = codec.readBody(request, operation);
        return found(
          await repository[operation](rowKey as never, values as never),
        );
      },
    });
  }

  app.delete(rowPath, async (request, reply) => {
    if (!(await repository.delete(codec.readKey(request) as never)))
      throw notFound();
    return reply.code(204).send();
  });
}
