import { timingSafeEqual } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { HttpError } from './problem.js';
import type { Operation } from './resource.js';

/** What a request is about to do. Its body has not been read yet. */
export interface Access<Name extends string = string> {
  /** A table, a view or a routine as `schema.name`, or else the path of the route. */
  resource: Name | `/${string}`;
  /** `describe` reads the OpenAPI document, and `custom` is any route of your own. */
  operation: Operation | 'call' | 'describe' | 'custom';
  request: FastifyRequest;
  /** Answers 401 unless the request carries `Authorization: Bearer <API_TOKEN>`. */
  requireToken: () => void;
}

/** `true` allows, and so does an actor, who goes into the audit columns. All else answers 403. */
export type Verdict = boolean | { actor: string | number };

export type Authorize<Name extends string = string> = (
  access: Access<Name>,
) => Verdict | Promise<Verdict>;

/** What a route says of itself, as `config.access`. */
export type RouteAccess = Pick<Access, 'resource' | 'operation'> | 'public';

const actors = new WeakMap<FastifyRequest, string | number>();

export const demandToken: Authorize = ({ requireToken }) => {
  requireToken();
  return true;
};

/** Who `authorize` said is acting. */
export function actorOf(request: FastifyRequest): string | number | undefined {
  return actors.get(request);
}

export function gate(
  authorize: Authorize,
  token: string,
): (request: FastifyRequest) => Promise<void> {
  const expected = Buffer.from(token);
  return async (request) => {
    const { url = '', config } = request.routeOptions;
    const { access = { resource: url, operation: 'custom' } } = config as {
      access?: RouteAccess;
    };
    if (access === 'public') return;
    const requireToken = (): void => {
      const [, given = ''] =
        /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '') ?? [];
      if (!token || !isSame(Buffer.from(given), expected))
        throw new HttpError(
          401,
          'Send the API token as "Authorization: Bearer <token>".',
        );
    };
    const verdict: unknown = await authorize({
      resource: access.resource,
      operation: access.operation,
      request,
      requireToken,
    });
    const { actor } = Object(verdict) as { actor?: unknown };
    if (typeof actor === 'string' || typeof actor === 'number')
      actors.set(request, actor);
    else if (verdict !== true)
      throw new HttpError(403, 'This request is not allowed.');
  };
}

/** It takes as long whatever is given, so its time tells nothing of the token. */
function isSame(given: Buffer, expected: Buffer): boolean {
  const fits = given.length === expected.length;
  return timingSafeEqual(fits ? given : expected, expected) && fits;
}
