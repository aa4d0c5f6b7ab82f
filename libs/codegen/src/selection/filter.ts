import {
  matchesPath,
  Patterns,
  type Path,
  type Selectable,
  type Selection,
} from '@nx-schema/config';
import type { Diagnostic } from '@nx-schema/model';
import { unused } from '../plan/unused';

/** The `include` and `exclude` of one kind of object. */
export class Filter {
  readonly #kind: Selectable;
  readonly #include: string[];
  readonly #patterns: Patterns<boolean>;

  constructor(selection: Selection, kind: Selectable, all?: () => Path[]) {
    const { include = [], exclude = [] } = selection[kind] ?? {};
    this.#kind = kind;
    this.#include = include;
    this.#patterns = new Patterns(
      [
        ...include.map((pattern): [string, boolean] => [pattern, true]),
        ...exclude.map((pattern): [string, boolean] => [pattern, false]),
      ],
      all,
    );
  }

  get warnings(): Diagnostic[] {
    return this.#patterns.unused.map((pattern) =>
      unused(`selection.${this.#kind}`, pattern),
    );
  }

  /** @param otherwise What holds where no pattern has a say. */
  keeps(path: Path, otherwise = true): boolean {
    return this.#patterns.find(path) ?? (otherwise && !this.#isNarrowed(path));
  }

  /** To include a member says nothing of the members of other tables. */
  #isNarrowed(path: Path): boolean {
    return this.#include.some(
      (pattern) =>
        path.length < 3 ||
        !pattern.includes('.') ||
        matchesPath(
          pattern.slice(0, pattern.lastIndexOf('.')),
          path.slice(0, 2),
        ),
    );
  }
}
