import type { ProviderName } from '@nx-schema/model';

/** What an engine's runtime has to be told, or can do. */
export interface Traits {
  /** Which columns' defaults it cannot ask the database for. */
  needsDefaults?: 'all' | 'key';
  /** A composite type is a table of rows, not one row as text. */
  tableParameters?: true;
  /** It has no TRUE and FALSE. */
  numericBooleans?: true;
  /** A date column keeps whatever form it is given. */
  looseDates?: true;
  /** Its sequences take no note of a value that is given, and later run into it. */
  looseSequences?: true;
  /** `serve` can load a copy of the database. */
  embeds?: true;
  /** How EF Core Power Tools spells its objects, unless as `schema.name`. */
  efcptNames?: 'bracketed' | 'bare';
}

export const TRAITS: Record<ProviderName, Traits> = {
  postgres: { looseSequences: true, embeds: true },
  mssql: {
    tableParameters: true,
    numericBooleans: true,
    efcptNames: 'bracketed',
  },
  mysql: { needsDefaults: 'key', efcptNames: 'bare' },
  sqlite: {
    needsDefaults: 'all',
    looseDates: true,
    embeds: true,
    efcptNames: 'bare',
  },
  oracle: {},
  firebird: { efcptNames: 'bare' },
  snowflake: {},
};
