import {
  fastify,
  type FastifyInstance,
  type FastifyRequest,
  type FastifyServerOptions,
} from 'fastify';
import { mount, type MountOptions } from './mount.js';
import { HttpError, sendProblem } from './problem.js';
import type { Catalog } from './resource.js';

export interface ApiOptions<
  Name extends string = string,
> extends MountOptions<Name> {
  /** The least level that is logged, as JSON lines. Without it, nothing is. */
  logLevel?: string | undefined;
  /** Any options of Fastify's own. */
  server?: FastifyServerOptions;
}

/** A Fastify app that does not listen yet. Routes that are added to it later pass the same gate. */
export function createApi<Name extends string>(
  catalog: Catalog,
  options: ApiOptions<Name>,
): FastifyInstance {
  const { logLevel: level, server } = options;
  // A query string holds the values of filters.
  const req = ({
    method,
    url,
  }: FastifyRequest): { method: string; url: string } => ({
    method,
    url: url.replace(/\?.*/s, ''),
  });
  const app = fastify({
    logger: level ? { level, serializers: { req } } : false,
    bodyLimit: catalog.maxBodyBytes,
    routerOptions: { maxParamLength: 8192 },
    frameworkErrors: sendProblem,
    return503OnClosing: false,
    ...server,
  });
  mount(app, catalog, options);
  app.setNotFoundHandler(() => {
    throw new HttpError(404, 'There is no such route.');
  });

  // Or a client that keeps its connection after its last answer would hold up the end.
  let isClosing = false;
  app.addHook('preClose', () => {
    isClosing = true;
    return Promise.resolve();
  });
  app.addHook('onSend', (_request, reply, _payload, done) => {
    if (isClosing) void reply.header('connection', 'close');
    done();
  });
  return app;
}
