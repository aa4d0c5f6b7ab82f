import type { Diagnostic } from '@nx-schema/model';
import {
  readAnnotations,
  type Annotations,
  type ColumnSite,
} from '../../annotations/read-annotations';
import type { Token } from '../script/lexer';
import type { SourceText } from '../script/source-text';
import type { Cursor } from './cursor';

/** What the parser remembers from one statement of a script to the next. */
export class ScriptContext {
  readonly diagnostics: Diagnostic[];
  /** With no GO in it, a script cannot say where a routine ends. */
  readonly hasBatches: boolean;
  /** `SET ANSI_NULL_DFLT_OFF ON` is in force. */
  notNullByDefault = false;
  /** Between `CREATE SCHEMA` and its end, the home of unqualified names. */
  schema = '';
  inRoutine = false;
  readonly #annotatedUpTo = new Map<SourceText, number>();

  constructor(diagnostics: Diagnostic[], hasBatches: boolean) {
    this.diagnostics = diagnostics;
    this.hasBatches = hasBatches;
  }

  /** The annotations since the last definition, up to where the cursor stands. */
  annotationsOf(
    first: Token,
    cursor: Cursor,
    columns: ColumnSite[] = [],
  ): Annotations | undefined {
    const { source, start } = first;
    const from = this.#annotatedUpTo.get(source) ?? 0;
    const { end } = cursor.peek(-1);
    this.#annotatedUpTo.set(source, end);
    return readAnnotations(source.comments, { from, start, end, columns });
  }

  /** Comments in or before something that takes no annotations belong to nothing later. */
  pass(cursor: Cursor): void {
    const { source, end } = cursor.peek(-1);
    this.#annotatedUpTo.set(source, end);
  }
}
