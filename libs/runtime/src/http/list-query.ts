import type { FastifyRequest } from 'fastify';
import type { Codec, Values } from './codec.js';
import { HttpError } from './problem.js';

const MAX_PAGE_SIZE = 1000;
const MAX_PAGE_NUMBER = 1_000_000_000;

const COMPARISONS = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte'];
const OPERATORS = [...COMPARISONS, 'in', 'isNull', 'contains', 'startsWith'];

interface ListQuery {
  where: Record<string, Values>;
  orderBy: Record<string, 'asc' | 'desc'>;
  pageSize?: number;
  pageNumber?: number;
}

/** Reads `?status=paid&total[gte]=10&orderBy=-placedAt,id&pageSize=20`. */
export function readListQuery<Row>(
  request: FastifyRequest,
  codec: Codec<Row>,
): ListQuery {
  const query: ListQuery = { where: {}, orderBy: {} };
  const parameters = request.query as Record<string, string | string[]>;

  for (const [parameter, given] of Object.entries(parameters)) {
    const [, name = parameter, operator = 'eq'] =
      /^(.*)\[(.*)\]$/.exec(parameter) ?? [];
    const text = (): string => {
      if (typeof given === 'string') return given;
      throw new HttpError(
        400,
        `"${parameter}" is given twice. To match several values, repeat "${name}[in]".`,
      );
    };

    if (parameter === 'pageSize')
      query.pageSize = readNumber(parameter, text(), MAX_PAGE_SIZE);
    else if (parameter === 'pageNumber')
      query.pageNumber = readNumber(parameter, text(), MAX_PAGE_NUMBER);
    else if (parameter === 'orderBy') query.orderBy = readOrder(text(), codec);
    else {
      codec.field(name);
      const operand =
        operator === 'in'
          ? [given].flat().map((item) => codec.readText(request, name, item))
          : COMPARISONS.includes(operator)
            ? codec.readText(request, name, text())
            : readPlainOperand(operator, text());
      query.where[name] = { ...query.where[name], [operator]: operand };
    }
  }
  return query;
}

function readPlainOperand(operator: string, text: string): string | boolean {
  if (!OPERATORS.includes(operator)) {
    throw new HttpError(
      400,
      `"${operator}" is not one of the operators ${OPERATORS.join(', ')}.`,
    );
  }
  if (operator !== 'isNull') return text;
  if (text === 'true' || text === 'false') return text === 'true';
  throw new HttpError(400, '"isNull" must be true or false.');
}

function readNumber(name: string, text: string, maximum: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : 0;
  if (value >= 1 && value <= maximum) return value;
  throw new HttpError(
    400,
    `"${name}" must be a whole number from 1 to ${maximum}.`,
  );
}

function readOrder<Row>(text: string, codec: Codec<Row>): ListQuery['orderBy'] {
  const order: ListQuery['orderBy'] = {};
  for (const term of text.split(',')) {
    const name = term.replace(/^-/, '');
    codec.field(name);
    order[name] = name === term ? 'asc' : 'desc';
  }
  return order;
}
