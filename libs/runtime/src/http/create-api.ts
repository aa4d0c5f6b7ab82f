import { createHash, timingSafeEqual } from 'node:crypto';
import {
  fastify,
  type FastifyInstance,
  type FastifyServerOptions,
} from 'fastify';
import { HttpError, sendProblem } from './problem.js';

export interface ApiOptions {
  /** Every request must carry it, as `Authorization: Bearer <token>`. */
  token: string;
  logger?: FastifyServerOptions['logger'];
}

/** A Fastify app with no routes yet, closed to anyone without the token. */
export function createApi({
  token,
  logger = false,
}: ApiOptions): FastifyInstance {
  if (!token) throw new Error('The API needs a token that is not empty.');
  const expected = digestOf(token);
  const app = fastify({
    logger,
    routerOptions: { maxParamLength: 2048 },
    frameworkErrors: sendProblem,
    // By default Fastify would coerce wrong types and strip unknown fields.
    ajv: {
      customOptions: {
        coerceTypes: false,
        removeAdditional: false,
        allowUnionTypes: true,
      },
    },
  });

  app.addHook('onRequest', async (request, reply) => {
    const [, given = ''] =
      /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '') ?? [];
    if (timingSafeEqual(digestOf(given), expected)) return;
    sendProblem(
      new HttpError(
        401,
        'Send the API token as "Authorization: Bearer <token>".',
      ),
      request,
      reply.header('www-authenticate', 'Bearer'),
    );
    return reply;
  });
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(() => {
    throw new HttpError(404, 'There is no such route.');
  });
  return app;
}

/** Digests have one length, so comparing them tells nothing of the token's. */
function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
