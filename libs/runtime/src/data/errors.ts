/** A failure that a caller can act on. The driver's own error is its `cause`. */
export abstract class RepositoryError extends Error {
  abstract readonly fault:
    'unique' | 'foreign-key' | 'check' | 'invalid' | 'unavailable';
}

export class UniqueViolationError extends RepositoryError {
  override readonly name = 'UniqueViolationError';
  readonly fault = 'unique';
}

export class ForeignKeyViolationError extends RepositoryError {
  override readonly name = 'ForeignKeyViolationError';
  readonly fault = 'foreign-key';
}

/** A CHECK, a NOT NULL or a trigger refused the row. */
export class CheckViolationError extends RepositoryError {
  override readonly name = 'CheckViolationError';
  readonly fault = 'check';
}

/** A value does not fit its column, or a query names no known property. */
export class InvalidInputError extends RepositoryError {
  override readonly name = 'InvalidInputError';
  readonly fault = 'invalid';
}

export class DatabaseUnavailableError extends RepositoryError {
  override readonly name = 'DatabaseUnavailableError';
  readonly fault = 'unavailable';
}
