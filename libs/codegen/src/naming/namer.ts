import {
  expressionOf,
  matchesPath,
  NAMED,
  Patterns,
  type Generation,
  type Named,
  type Naming,
  type Path,
} from '@nx-schema/config';
import {
  memoized,
  type Diagnostic,
  type Model,
  type QualifiedName,
} from '@nx-schema/model';
import { columnPathsOf, pathOf, sourcesOf } from '../plan/paths';
import { unused } from '../plan/unused';
import { EfcptNames } from './efcpt-names';
import { Inflector } from './inflector';
import { casedWordsOf, identifierOf, wordsOf, type Words } from './words';

/** The name that an object asks for, before any collision. */
export interface Name {
  words: Words;
  /** Present where it is to be spelt just so. */
  verbatim?: string;
  /** A setting gave it, so it goes before the names that we derive. */
  isChosen?: boolean;
}

export interface TableName {
  written: Words;
  singular: Name;
  plural: Name;
}

const plainName = memoized((text): Name => ({ words: wordsOf(text) }));

/** The one place where the naming settings are read. */
export class Namer {
  readonly inflector: Inflector;
  readonly #naming: Naming;
  readonly #renames: Record<Named, Patterns<string>>;
  readonly #efcpt: EfcptNames;
  /** The prefixes and replacements that have yet to match, each with its setting and its text. */
  readonly #idle = new Map<unknown, [string, string]>();
  readonly #tables = new Map<QualifiedName, TableName>();
  readonly #shaped: Set<Named>;

  constructor(model: Model, { naming, efcpt }: Generation) {
    const paths = (objects: QualifiedName[]) => (): Path[] =>
      objects.map((object) => pathOf(object));
    const renames = (kind: Named, all?: () => Path[]): Patterns<string> =>
      new Patterns(Object.entries(naming[kind] ?? {}), all);
    this.#naming = naming;
    this.#renames = {
      schemas: renames('schemas', () =>
        model.schemas.map(({ name }) => [name]),
      ),
      tables: renames('tables', paths(sourcesOf(model))),
      columns: renames('columns', () => columnPathsOf(model)),
      relations: renames('relations'),
      routines: renames('routines', paths(model.routines)),
      enums: renames('enums', paths(model.enums)),
    };
    this.#efcpt = new EfcptNames(efcpt, model.defaultSchema);
    this.#shaped = new Set(
      NAMED.filter((kind) =>
        [
          naming[kind],
          naming.prefixes?.[kind],
          naming.replace,
          efcpt.schemas,
          this.#keepsSpelling(kind),
        ].some(Boolean),
      ),
    );
    this.inflector = new Inflector(
      naming,
      naming.inflect ?? !this.#keepsSpelling('tables'),
    );
    for (const kind of NAMED)
      for (const prefix of naming.prefixes?.[kind] ?? [])
        this.#idle.set(`${kind} ${prefix}`, [
          `naming.prefixes.${kind}`,
          prefix,
        ]);
    for (const replacement of naming.replace ?? [])
      this.#idle.set(replacement, ['naming.replace', replacement.match]);
  }

  /** Of the settings that have matched nothing so far. */
  get warnings(): Diagnostic[] {
    return [
      ...NAMED.flatMap((kind) =>
        this.#renames[kind].unused.map((pattern) =>
          unused(`naming.${kind}`, pattern),
        ),
      ),
      ...[...this.#idle.values()].map((setting) => unused(...setting)),
      ...this.#efcpt.warnings,
    ];
  }

  /** Whether a setting may have a say in names of this kind. If none has, a name is its own words. */
  shapes(kind: Named): boolean {
    return this.#shaped.has(kind);
  }

  name(kind: Named, path: Path): Name {
    if (!this.shapes(kind)) return plainName(path.at(-1) ?? '');
    const derived = this.#derived(kind, path);
    const imported =
      kind === 'tables'
        ? this.#efcpt.table(path)
        : kind === 'columns'
          ? this.#efcpt.column(path)
          : undefined;
    const chosen = this.#renames[kind].find(path);
    if (chosen === undefined) return imported ? { words: imported } : derived;
    const isType = kind === 'tables' || kind === 'enums';
    const isAsGiven =
      this.#keepsSpelling(kind) || (!isType && identifierOf(chosen) === chosen);
    return {
      words: casedWordsOf(chosen),
      verbatim: isAsGiven ? identifierOf(chosen) : undefined,
      isChosen: true,
    };
  }

  /** A name that a setting gives is that of one row, and is not made singular. */
  table(source: QualifiedName): TableName {
    const known = this.#tables.get(source);
    if (known) return known;
    const name = this.name('tables', pathOf(source));
    const inflected = (words: Words): Name => {
      const before = name.words.at(-1) ?? '';
      const after = words.at(-1) ?? '';
      const { verbatim, isChosen } = name;
      return {
        words,
        isChosen,
        verbatim: verbatim?.endsWith(before)
          ? verbatim.slice(0, verbatim.length - before.length) + after
          : verbatim,
      };
    };
    const table = {
      written: name.words,
      singular: name.isChosen
        ? name
        : inflected(this.inflector.singular(name.words)),
      plural: inflected(this.inflector.plural(name.words)),
    };
    this.#tables.set(source, table);
    return table;
  }

  #derived(kind: Named, path: Path): Name {
    let text = this.#withoutPrefix(kind, path.at(-1) ?? '');
    for (const replacement of this.#naming.replace ?? []) {
      if (replacement.of !== kind || !matchesPath(replacement.in ?? '*', path))
        continue;
      const expression = expressionOf(replacement);
      if (text.search(expression) >= 0) this.#idle.delete(replacement);
      text = text.replace(expression, replacement.with) || text;
    }
    return this.#keepsSpelling(kind)
      ? { words: casedWordsOf(text), verbatim: identifierOf(text) }
      : { words: wordsOf(text) };
  }

  #withoutPrefix(kind: Named, name: string): string {
    let longest = 0;
    for (const prefix of this.#naming.prefixes?.[kind] ?? []) {
      if (
        name.length <= prefix.length ||
        name.slice(0, prefix.length).toLowerCase() !== prefix.toLowerCase()
      )
        continue;
      this.#idle.delete(`${kind} ${prefix}`);
      longest = Math.max(longest, prefix.length);
    }
    return name.slice(longest);
  }

  #keepsSpelling(kind: Named): boolean {
    const { useDatabaseNames = false } = this.#naming;
    return Array.isArray(useDatabaseNames)
      ? useDatabaseNames.includes(kind)
      : useDatabaseNames;
  }
}

/** Spells the name's own words as it asks, and any other choice by the rule. */
export function spelling(
  { words, verbatim }: Name,
  rule: (words: Words) => string,
): (choice: Words) => string {
  return verbatim === undefined
    ? rule
    : (choice) => (choice === words ? verbatim : rule(choice));
}

/** The order in which to claim names: those that a setting gave come first. */
export function chosenFirst<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => Name,
): Item[] {
  if (!items.some((item) => nameOf(item).isChosen)) return [...items];
  return items.toSorted(
    (a, b) =>
      Number(nameOf(b).isChosen ?? false) - Number(nameOf(a).isChosen ?? false),
  );
}
