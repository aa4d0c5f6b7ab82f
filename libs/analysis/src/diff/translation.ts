import { keyOf, type QualifiedName } from '@nx-schema/model';
import type { ObjectPair } from './pairing';

const NAME =
  /'(?:[^']|'')*'|"((?:[^"]|"")+)"|`([^`]+)`|\[([^\]]+)\]|[\p{L}\p{N}_$#]+/gu;

/** Says old things in new names, so that a rename does not also change all that mentions it. */
export class Translation {
  readonly #pairs: Map<string, ObjectPair>;
  readonly #words = new Map<string, string>();

  /** @param owner The object whose own expressions are translated. A view's can mention anything. */
  constructor(
    pairs: Map<string, ObjectPair>,
    renamed: ObjectPair[],
    owner: ObjectPair,
  ) {
    this.#pairs = pairs;
    const isView = 'materialized' in (owner.before ?? {});
    for (const pair of renamed) {
      const parts = isView || pair === owner ? pair.parts : [];
      for (const { before, after, evidence } of [pair, ...parts])
        if (evidence && before && after)
          this.#words.set(before.name, after.name);
    }
  }

  object(name: QualifiedName): QualifiedName {
    const after = this.#pairs.get(keyOf(name))?.after ?? name;
    return { schema: after.schema, name: after.name };
  }

  column(table: QualifiedName, name: string): string {
    return (
      this.#pairs
        .get(keyOf(table))
        ?.parts.find(({ before }) => before?.name === name)?.after?.name ?? name
    );
  }

  /** An old expression, in the form that `plain` gives a new one. */
  text(sql: string | undefined): string | undefined {
    return this.#spelt(sql, (name) => this.#words.get(name) ?? name);
  }

  plain(sql: string | undefined): string | undefined {
    return this.#spelt(sql, String);
  }

  /** Without quotes, as a new name may need them where the old did not. */
  #spelt(
    sql: string | undefined,
    spell: (name: string) => string,
  ): string | undefined {
    if (this.#words.size === 0) return sql;
    return sql?.replace(NAME, (all: string, ...quoted: unknown[]) =>
      spell((quoted.slice(0, 3).find(Boolean) as string | undefined) ?? all),
    );
  }
}
