import type { Diagnostic, QualifiedName } from '@nx-schema/model';
import type { Statement } from '../script/statement';
import type { Engine } from './engine';

/** What is known so far while a source is being run. */
export interface Load {
  readonly engine: Engine;
  readonly diagnostics: Diagnostic[];
  readonly defaultSchema: string;
  /** What each file starts with, as a SQL list. */
  searchPath: string;
  readonly missingExtensions: string[];
  /** The types that we made up in place of a missing extension's. */
  readonly standInTypes: QualifiedName[];
  /** The scripts that copy rows from a file, which we do not read. */
  readonly skippedRows: Set<string>;
  /** The statements that defined an object, in the order they ran. */
  readonly applied: Statement[];
}
