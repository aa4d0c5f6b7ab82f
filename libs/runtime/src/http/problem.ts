import { STATUS_CODES } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** An answer in the 400s. Its message is shown to the client. */
export class HttpError extends Error {
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}

const STATUS_BY_FAULT = new Map<unknown, number>([
  ['invalid', 400],
  ['check', 400],
  ['unique', 409],
  ['foreign-key', 409],
  ['conflict', 409],
  ['stale', 412],
  ['version', 501],
  ['unavailable', 503],
]);

export function problemOf(status: number, detail: string | undefined): object {
  return { type: 'about:blank', title: STATUS_CODES[status], status, detail };
}

/** Answers with an RFC 9457 problem. An unforeseen error is logged, not shown. */
export function sendProblem(
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): void {
  const {
    fault,
    statusCode = 500,
    message,
  } = Object(error) as Partial<HttpError> & { fault?: unknown };
  const status =
    STATUS_BY_FAULT.get(fault) ??
    (statusCode >= 400 && statusCode < 500 ? statusCode : 500);
  if (status >= 500)
    request.log.error({ error: summaryOf(error) }, 'request failed');
  if (status === 401) void reply.header('www-authenticate', 'Bearer');
  if (status === 503) void reply.header('retry-after', '1');
  void reply
    .code(status)
    .type('application/problem+json')
    .send(
      problemOf(
        status,
        status === 500 ? 'The request failed on the server.' : message,
      ),
    );
}

/** A driver's error has other fields, which hold rows and connection strings. */
function summaryOf(error: unknown): object {
  const { message, code, stack, cause } = Object(error) as Partial<Error> & {
    code?: unknown;
  };
  return {
    message,
    code,
    stack,
    cause:
      cause &&
      summaryOf({
        ...(Object(cause) as object),
        message: (cause as Error).message,
        cause: undefined,
      }),
  };
}
