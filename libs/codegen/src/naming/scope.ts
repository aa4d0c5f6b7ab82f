import { fingerprint } from '@nx-schema/model';
import type { Words } from './words';

export interface Claim {
  choice: Words;
  /** Who has the name that was wanted most, if it is another object. */
  lostTo?: string;
}

/** Names that must differ from each other. The first to ask gets a name. */
export class Scope {
  readonly #owners: Map<string, string | undefined>;

  constructor(reserved: readonly string[] = []) {
    this.#owners = new Map(reserved.map((name) => [name, undefined]));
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
    const [wanted] = choices;
    const lostTo = namesFor(wanted)
      .map((name) => this.#owners.get(name))
      .find(Boolean);
    const isFree = (choice: Words): boolean =>
      !namesFor(choice).some((name) => this.#owners.has(name));

    let choice = choices.find(isFree);
    for (let seed = owner; !choice; seed += '.') {
      choice = [[...wanted, `x${fingerprint([seed]).slice(0, 4)}`]].find(
        isFree,
      );
    }
    for (const name of namesFor(choice)) this.#owners.set(name, owner);
    return { choice, lostTo };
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
