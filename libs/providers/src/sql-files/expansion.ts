import {
  CODES,
  fail,
  inMebibytes,
  LIMITS,
  type Position,
} from '@nx-schema/model';

/** Even an empty file costs time to include. */
const BYTES_PER_INCLUDE = 128;

/** A few lines that include or name each other twice over would otherwise fill any memory. */
export class Expansion {
  readonly #included = new Set<string>();
  #bytes = 0;

  /** @param depth How many files lead to this one. */
  include(path: string, length: number, depth: number, at: Position): void {
    if (depth > LIMITS.depth)
      fail(
        CODES.sourceUnreadable,
        `Includes are nested deeper than the limit of ${LIMITS.depth}. Flatten them.`,
        at,
      );
    if (this.#included.has(path))
      this.grow(length + BYTES_PER_INCLUDE, () => at);
    this.#included.add(path);
  }

  grow(bytes: number, at: () => Position): void {
    this.#bytes += Math.max(bytes, 0);
    if (this.#bytes > LIMITS.expansionBytes)
      fail(
        CODES.sourceUnreadable,
        `Variables and repeated includes add more than the limit of ${inMebibytes(LIMITS.expansionBytes)} to the source. Look for one that multiplies.`,
        at(),
      );
  }
}
