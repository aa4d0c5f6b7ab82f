import type { Efcpt, EfcptEntry, EfcptList } from '@nx-schema/config';
import type { Diagnostic, QualifiedName } from '@nx-schema/model';
import { unused } from '../plan/unused';

/** One of the object lists of `efcpt-config.json`, read as that tool does: in exact letter case. */
export class EfcptFilter {
  readonly #setting: string;
  readonly #named: Map<string | undefined, EfcptEntry>;
  readonly #wildcards: string[];
  readonly #listedOnly: boolean;
  readonly #unmatched: Set<string>;

  constructor(
    { lists, listedOnly = false, configFile = '' }: Efcpt,
    list: EfcptList,
  ) {
    const entries = lists?.[list] ?? [];
    this.#setting = `${list}" of "${configFile}`;
    this.#named = new Map(entries.map((entry) => [entry.name, entry]));
    this.#wildcards = entries.flatMap(
      ({ exclusionWildcard }) => exclusionWildcard || [],
    );
    this.#listedOnly = listedOnly;
    // That tool lists every object by itself, so a bare name that is gone is no mistake.
    this.#unmatched = new Set([
      ...this.#wildcards,
      ...entries.flatMap(({ name, exclude, excludedColumns }) =>
        name && (listedOnly || (exclude ?? excludedColumns) !== undefined)
          ? name
          : [],
      ),
    ]);
  }

  get warnings(): Diagnostic[] {
    return [...this.#unmatched].map((pattern) =>
      unused(this.#setting, pattern),
    );
  }

  /** Nothing if the object is left out. */
  entryFor(
    { schema, name }: QualifiedName,
    spellings: 'bracketed' | 'plain' | 'bare',
  ): EfcptEntry | undefined {
    const all = {
      bracketed: `[${schema}].[${name}]`,
      plain: `${schema}.${name}`,
      bare: name,
    };
    const entry = [all.bracketed, all.plain, all[spellings]]
      .map((text) => this.#named.get(text))
      .find(Boolean);
    const hits = this.#wildcards.filter((wildcard) =>
      matches(
        wildcard,
        entry?.name ??
          (/[[\]]/.test(wildcard) ? all.bracketed : all[spellings]),
      ),
    );
    for (const hit of [...hits, entry?.name ?? '']) this.#unmatched.delete(hit);
    const isExcluded =
      entry?.exclude ?? (hits.length > 0 || (this.#listedOnly && !entry));
    return isExcluded ? undefined : (entry ?? {});
  }
}

/** A star counts only at either end. */
function matches(wildcard: string, name: string): boolean {
  const [opens, closes] = [wildcard.startsWith('*'), wildcard.endsWith('*')];
  const text = wildcard.slice(Number(opens), closes ? -1 : undefined);
  if (opens) return closes ? name.includes(text) : name.endsWith(text);
  return closes && name.startsWith(text);
}
