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
  ['unavailable', 503],
]);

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
  } = error as Partial<HttpError> & { fault?: unknown };
  const status = STATUS_BY_FAULT.get(fault) ?? statusCode;
  if (status >= 500) request.log.error(error);
  void reply
    .code(status)
    .type('application/problem+json')
    .send({
      type: 'about:blank',
      title: STATUS_CODES[status],
      status,
      detail: status === 500 ? 'The request failed on the server.' : message,
    });
}
