import type { Statement } from '../script/statement';
import type { Failure, MissingObject } from './failure';
import type { Load } from './load';

export interface Setback {
  statement: Statement;
  failure: Failure;
  missing?: MissingObject;
  /** The statement is part of a migration. */
  migration: boolean;
}

/** Run this statement in its place, or go on without it. */
export type Remedy = Statement | 'skip';

/** Gives nothing for a failure that is not its kind. */
export type Repair = (
  setback: Setback,
  load: Load,
) => Promise<Remedy | undefined> | Remedy | undefined;

/**
 * Creates a stand-in and hands it to an extension, because the catalog reader
 * leaves out whatever an extension owns.
 */
export function createHidden(
  load: Load,
  kind: string,
  name: string,
  definition = '',
): Promise<boolean> {
  return load.engine.succeeds(
    `CREATE ${kind} ${name} ${definition}; ALTER EXTENSION plpgsql ADD ${kind} ${name}`,
  );
}
