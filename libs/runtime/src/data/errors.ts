/**
 * A failure that a caller can act on. Its message holds neither SQL nor values,
 * so it can be shown to a client. The driver's own error is its `cause`.
 */
export abstract class RepositoryError extends Error {
  abstract readonly fault:
    | 'unique'
    | 'foreign-key'
    | 'check'
    | 'stale'
    | 'conflict'
    | 'invalid'
    | 'version'
    | 'unavailable';
}

export interface ViolationOptions {
  cause?: unknown;
  constraint?: string | undefined;
}

export abstract class ViolationError extends RepositoryError {
  /** Its name, where the database tells it. */
  readonly constraint: string | undefined;

  constructor(opening: string, { cause, constraint }: ViolationOptions) {
    super(
      `${opening} ${constraint ? `the constraint "${constraint}"` : 'a rule of the database'}.`,
      { cause },
    );
    this.constraint = constraint;
  }
}

export class UniqueViolationError extends ViolationError {
  override readonly name = 'UniqueViolationError';
  readonly fault = 'unique';

  constructor(options: ViolationOptions = {}) {
    super('The row conflicts with another under', options);
  }
}

export class ForeignKeyViolationError extends ViolationError {
  override readonly name = 'ForeignKeyViolationError';
  readonly fault = 'foreign-key';

  constructor(options: ViolationOptions = {}) {
    super('The change would leave a broken reference under', options);
  }
}

/** A CHECK, a NOT NULL or a trigger refused the row. */
export class CheckViolationError extends ViolationError {
  override readonly name = 'CheckViolationError';
  readonly fault = 'check';

  constructor(options: ViolationOptions = {}) {
    super('The row breaks', options);
  }
}

/** Someone else has changed or removed the row since it was read. */
export class ConcurrencyError extends RepositoryError {
  override readonly name = 'ConcurrencyError';
  readonly fault = 'stale';

  constructor() {
    super('The row has changed since it was read, or is not there.');
  }
}

/** The database gave way to another transaction, as in a deadlock. It is safe to try again. */
export class TransactionConflictError extends RepositoryError {
  override readonly name = 'TransactionConflictError';
  readonly fault = 'conflict';

  constructor(options?: ErrorOptions) {
    super('The change ran into another one. Try it again.', options);
  }
}

/** A value does not fit its column, or a query names no known property. */
export class InvalidInputError extends RepositoryError {
  override readonly name = 'InvalidInputError';
  readonly fault = 'invalid';

  constructor(
    message = 'A value does not fit its column.',
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export class DatabaseUnavailableError extends RepositoryError {
  override readonly name = 'DatabaseUnavailableError';
  readonly fault = 'unavailable';

  constructor(options?: ErrorOptions) {
    super('The database cannot be reached.', options);
  }
}

/** The code was generated for several versions of the schema, and this database's lacks what was asked for. */
export class SchemaVersionError extends RepositoryError {
  override readonly name = 'SchemaVersionError';
  readonly fault = 'version';

  constructor(subject: string, lifetime = '') {
    super(`This database has no ${subject}, which ${lifetime}.`);
  }
}
