/** An object's names from the outside in: its schema, itself, and maybe a member. */
export type Path = readonly string[];

const expressions = new Map<string, RegExp>();

/** `Sales.Order*`, in any letter case. The parts that it leaves out at the start can be any. */
export function matchesPath(pattern: string, path: Path): boolean {
  let expression = expressions.get(pattern);
  if (!expression) {
    const source = pattern
      .normalize()
      .replace(/[\\^$.+?()[\]{}|]/g, '\\$&')
      .replace(/\*+/g, '.*');
    expression = new RegExp(`^${source}$`, 'is');
    expressions.set(pattern, expression);
  }
  return spellingsOf(path)
    .slice(0, pattern.split('.').length)
    .some((spelling) => expression.test(spelling));
}

/** An exact name counts most, then each exact part before it, then the number of other letters. */
export function specificityOf(pattern: string): number {
  return pattern
    .split('.')
    .reverse()
    .reduce(
      (sum, part, depth) =>
        sum + (part.includes('*') ? 0 : Math.max(4000 >> depth, 1000)),
      pattern.replaceAll('*', '').length,
    );
}

/** `c`, `b.c` and `a.b.c`. An accent may be stored apart from its letter, which nobody can see. */
function spellingsOf(path: Path): string[] {
  return path.map((_part, index) =>
    path
      .slice(-index - 1)
      .join('.')
      .normalize(),
  );
}

/** Values by pattern. It finds the most specific one for an object, and knows which found none. */
export class Patterns<Value> {
  readonly #entries: [string, Value][];
  readonly #wild: [string, Value][];
  /** By the pattern in lower case, so that thousands of them cost no more than one. */
  readonly #exact = new Map<string, [string, Value][]>();
  readonly #used = new Set<string>();
  readonly #spellings: Set<string>;

  /**
   * @param entries Of two that are as specific, the later wins.
   * @param all Every object. A pattern that spells one exactly does not match another in other letter case.
   */
  constructor(entries: [string, Value][], all: () => Path[] = () => []) {
    this.#entries = entries.map(([pattern, value]) => [pattern, value]);
    this.#wild = this.#entries.filter(([pattern]) => pattern.includes('*'));
    for (const entry of this.#entries) {
      const key = entry[0].normalize().toLowerCase();
      if (!key.includes('*'))
        this.#exact.set(key, [...(this.#exact.get(key) ?? []), entry]);
    }
    this.#spellings = new Set(
      this.#exact.size > 0 ? all().flatMap(spellingsOf) : [],
    );
  }

  get unused(): string[] {
    return this.#entries
      .map(([pattern]) => pattern)
      .filter((pattern) => !this.#used.has(pattern));
  }

  /** @param paths The names that one object goes by. */
  find(...paths: Path[]): Value | undefined {
    if (this.#entries.length === 0) return undefined;
    let best: Value | undefined;
    let highest = -1;
    for (const [pattern, value] of paths.flatMap((path) =>
      this.#matching(path),
    )) {
      this.#used.add(pattern);
      const rank = specificityOf(pattern);
      if (rank >= highest) [best, highest] = [value, rank];
    }
    return best;
  }

  #matching(path: Path): [string, Value][] {
    return [
      ...this.#wild.filter(([pattern]) => matchesPath(pattern, path)),
      ...spellingsOf(path).flatMap((spelling) =>
        (this.#exact.get(spelling.toLowerCase()) ?? []).filter(
          ([pattern]) =>
            pattern.normalize() === spelling ||
            !this.#spellings.has(pattern.normalize()),
        ),
      ),
    ];
  }
}
