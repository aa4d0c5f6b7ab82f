/** What a pattern can choose. */
export type Selectable =
  'tables' | 'views' | 'routines' | 'columns' | 'relations';

/** With an `include`, only what it matches is generated. The more specific pattern wins, and else `exclude`. */
export type Selection = Partial<
  Record<Selectable, { include?: string[]; exclude?: string[] }>
>;

/** What can be renamed. Views count as tables. */
export const NAMED = [
  'schemas',
  'tables',
  'columns',
  'relations',
  'routines',
  'enums',
] as const;

export type Named = (typeof NAMED)[number];

/** A regular expression, and what takes the place of each match. */
export interface Replacement {
  match: string;
  with: string;
  ignoreCase?: boolean;
}

/** The keys named after a kind of object hold new names by pattern. */
export interface Naming extends Partial<Record<Named, Record<string, string>>> {
  prefixes?: Partial<Record<Named, string[]>>;
  /** `in` is a pattern of the objects that it applies to. */
  replace?: (Replacement & { of: Named; in?: string })[];
  useDatabaseNames?: boolean | Named[];
  /** Defaults to whether the names of tables are ours to choose. */
  inflect?: boolean;
  /** Singular to plural, for the last word of a name. */
  irregularWords?: Record<string, string>;
  /** Last words that are the same in the singular and the plural. */
  uncountableWords?: string[];
  singularRules?: Replacement[];
  pluralRules?: Replacement[];
}

/** The types that we can convert to by ourselves. */
export type BuiltInType = 'Date' | 'bigint' | 'number' | 'string' | 'boolean';

export interface CustomType {
  /** A TypeScript type. With `import`, its first name is imported. */
  type: string;
  /** A package, or a path from the entities project's `src`. */
  import?: string;
  /** An export of the same module, with `decode` and `encode`. */
  codec?: string;
}

export type TypeSetting = BuiltInType | CustomType;

export interface Types {
  sql?: Record<string, TypeSetting>;
  domains?: Record<string, TypeSetting>;
  columns?: Record<string, TypeSetting>;
  /** For every table, or for those that match. */
  brandedKeys?: boolean | string[];
}

/** Beside `generated`, the folder of the user's own classes. */
export const EXTENSION_FOLDER = 'entities';

export interface Entities {
  style: 'interface' | 'class' | 'viewModel';
  jsonSchema: boolean;
  zod: boolean;
}

/** With Unicode's rules where its syntax allows them. It throws a `SyntaxError` for a bad one. */
export function expressionOf({ match, ignoreCase }: Replacement): RegExp {
  const flags = ignoreCase ? 'gi' : 'g';
  try {
    return new RegExp(match, `${flags}u`);
  } catch {
    return new RegExp(match, flags);
  }
}
