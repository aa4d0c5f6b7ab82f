import type { Statement } from '../script/statement';

/** Where a bundled extension comes from. */
export interface ExtensionModule {
  module: string;
  export: string;
}

const CONTRIB =
  `amcheck bloom btree_gin btree_gist citext cube dict_int dict_xsyn earthdistance file_fdw
  fuzzystrmatch hstore intarray isn lo ltree moddatetime pageinspect pg_buffercache pg_freespacemap
  pg_stat_statements pg_surgery pg_trgm pg_visibility pg_walinspect pgcrypto seg tablefunc tcn
  tsm_system_rows tsm_system_time unaccent uuid-ossp`.split(/\s+/);

/** Matches inside `DO` blocks too, where migrations often guard it. */
const CREATE_EXTENSION =
  /\bcreate\s+extension\s+(?:if\s+not\s+exists\s+)?"?([\w-]+)/gi;

/** The extensions that the statements ask for: those we can load, and the rest. */
export function extensionsOf(statements: Statement[]): {
  bundled: ExtensionModule[];
  missing: string[];
} {
  const names = new Set(
    statements
      .filter(({ opening }) => /^(create|do)\b/.test(opening))
      .flatMap(({ sql }) =>
        [...sql.matchAll(CREATE_EXTENSION)].map(([, name = '']) =>
          name.toLowerCase(),
        ),
      ),
  );
  names.delete('plpgsql');
  if (names.has('earthdistance')) names.add('cube');
  return {
    bundled: [...names].flatMap((name) => moduleOf(name) ?? []),
    missing: [...names].filter((name) => !moduleOf(name)),
  };
}

function moduleOf(name: string): ExtensionModule | undefined {
  if (name === 'vector')
    return { module: '@electric-sql/pglite-pgvector', export: name };
  const identifier = name.replace('-', '_');
  return CONTRIB.includes(name)
    ? {
        module: `@electric-sql/pglite/contrib/${identifier}`,
        export: identifier,
      }
    : undefined;
}
