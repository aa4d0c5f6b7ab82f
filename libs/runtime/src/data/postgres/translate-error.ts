import {
  CheckViolationError,
  DatabaseUnavailableError,
  ForeignKeyViolationError,
  InvalidInputError,
  UniqueViolationError,
} from '../errors.js';

interface DriverError {
  code?: string;
  message?: string;
  constraint?: string;
  /** The function of the server's own source that raised it. */
  routine?: string;
  where?: string;
}

const LOST_CONNECTION = /^(08|57P0|ECONN|EPIPE|ETIMEDOUT)/;

/**
 * Gives the repository error for a SQLSTATE, or else the error as it came. The
 * new messages hold neither SQL nor values, so they can be shown to a client.
 */
export function translateError(cause: unknown): unknown {
  const {
    code = '',
    message = '',
    constraint,
    routine = '',
    where = '',
  } = cause as DriverError;
  const rule = constraint
    ? `the constraint "${constraint}"`
    : 'a rule of the database';

  if (code === '23505' || code === '23P01') {
    return new UniqueViolationError(
      `The row conflicts with another under ${rule}.`,
      { cause },
    );
  }
  if (code === '23503' || code === '23001') {
    return new ForeignKeyViolationError(
      `The change would leave a broken reference under ${rule}.`,
      { cause },
    );
  }
  if (code.startsWith('23') || /^exec_stmt_(raise|assert)$/.test(routine)) {
    return new CheckViolationError(`The row breaks ${rule}.`, { cause });
  }
  // Some types refuse a value with a syntax error, while it is being bound.
  if (/^(22|54)/.test(code) || /portal.*\$\d/.test(where)) {
    return new InvalidInputError('A value does not fit its column.', { cause });
  }
  if (
    LOST_CONNECTION.test(code) ||
    message.startsWith('Connection terminated')
  ) {
    return new DatabaseUnavailableError(
      'The connection to the database was lost.',
      { cause },
    );
  }
  return cause;
}
