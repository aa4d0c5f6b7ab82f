import { fingerprint } from '@nx-schema/model';
import type { Words } from './words';

export interface Claim {
  choice: Words;
  /** Who has the name that was wanted most, if it is another object. */
  lostTo?: string;
}

const NONE: readonly string[] = [];
/** Each table has scopes of its own, which reserve the same names. */
const SETS = new WeakMap<readonly string[], ReadonlySet<string>>();

/** Names that must differ from each other. The first to ask gets a name. */
export class Scope {
  readonly #owners = new Map<string, string>();
  readonly #reserved: ReadonlySet<string>;

  constructor(reserved: readonly string[] = NONE) {
    const known = SETS.get(reserved);
    this.#reserved = known ?? new Set(reserved);
    if (!known) SETS.set(reserved, this.#reserved);
  }

  #isTaken(name: string): boolean {
    return this.#owners.has(name) || this.#reserved.has(name);
  }

  /**
   * Takes the first choice whose names are all free. The last resort is a hash
   * of the owner, not a count, so that a third object renames neither of two.
   */
  claim(
    owner: string,
    choices: [Words, ...Words[]],
    namesFor: (choice: Words) => string[],
  ): Claim {
    const wanted = choices[0];
    const names = namesFor(wanted);
    if (!names.some((name) => this.#isTaken(name))) {
      for (const name of names) this.#owners.set(name, owner);
      return { choice: wanted };
    }

    const lostTo = names.map((name) => this.#owners.get(name)).find(Boolean);
    const isFree = (choice: Words): boolean =>
      !namesFor(choice).some((name) => this.#isTaken(name));
    let choice = choices.find(isFree);
    for (let seed = owner; !choice; seed += '.') {
      choice = [[...wanted, `x${fingerprint([seed]).slice(0, 4)}`]].find(
        isFree,
      );
    }
    for (const name of namesFor(choice)) this.#owners.set(name, owner);
    return { choice, lostTo };
  }

  /** Takes the name if it is free, as nearly every one is. It spares a caller the making of other choices. */
  tryTake(owner: string, name: string): boolean {
    if (this.#isTaken(name)) return false;
    this.#owners.set(name, owner);
    return true;
  }

  /** Like `claim`, for a choice that gives one name. */
  take(
    owner: string,
    choices: [Words, ...Words[]],
    spell: (choice: Words) => string,
  ): string {
    return spell(
      this.claim(owner, choices, (choice) => [spell(choice)]).choice,
    );
  }
}
