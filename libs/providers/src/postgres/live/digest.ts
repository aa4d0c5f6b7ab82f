import { FIRST_USER_ID } from '../first-user-id';

const TOAST_SCHEMA = 99;

/** What is left out is the shorter list, and the server hashes it once for each use. */
const isLasting = (relation: string): string =>
  `${relation} >= ${FIRST_USER_ID} AND ${relation} NOT IN (TABLE passing)`;
/** A TOAST table comes and goes with the storage of its owner. */
const isNoToast = (relation: string): string =>
  `NOT EXISTS (SELECT FROM pg_catalog.pg_class WHERE oid = ${relation} AND relnamespace = ${TOAST_SCHEMA})`;
const inSchemas = (column: string): string =>
  `${column} IN (SELECT oid FROM schemas)`;
const isCustom = (schema: string): string =>
  `oid >= ${FIRST_USER_ID} AND ${inSchemas(schema)}`;

/**
 * For each catalog, what of which rows can reach the model. Whole rows are
 * hashed, but for those that VACUUM, TRUNCATE, CLUSTER or GRANT also write.
 */
const PARTS: Record<string, [fields: string, condition: string]> = {
  pg_namespace: [
    "oid, nspname, obj_description(oid, 'pg_namespace')",
    inSchemas('oid'),
  ],
  pg_class: [
    'oid, relname, relnamespace, relkind, relam, relispartition, relpartbound',
    isCustom('relnamespace'),
  ],
  pg_attribute: [
    'attrelid, attnum, attname, atttypid, atttypmod, attndims, attnotnull, attidentity, attgenerated, attcollation',
    `attnum > 0 AND NOT attisdropped AND ${isLasting('attrelid')} AND ${isNoToast('attrelid')}`,
  ],
  pg_attrdef: ['t', isLasting('adrelid')],
  pg_constraint: ['t', isCustom('connamespace')],
  pg_index: [
    'indexrelid, indrelid, indnkeyatts, indisunique, indisvalid, indkey, indclass, indoption, indcollation, indexprs, indpred',
    `${isLasting('indexrelid')} AND ${isNoToast('indexrelid')}`,
  ],
  pg_inherits: ['t', isLasting('inhrelid')],
  pg_partitioned_table: ['t', isLasting('partrelid')],
  pg_rewrite: ['t', isLasting('ev_class')],
  pg_trigger: ['t', `NOT tgisinternal AND ${isLasting('tgrelid')}`],
  pg_sequence: ['t', isLasting('seqrelid')],
  // An array's type and a row's say nothing that their element or their relation does not.
  pg_type: [
    't',
    `typtype <> 'c' AND typarray <> 0 AND ${isCustom('typnamespace')}`,
  ],
  pg_enum: ['t', 'enumtypid IN (SELECT oid FROM described)'],
  pg_proc: ['t', isCustom('pronamespace')],
  pg_description: [
    't',
    `objoid >= ${FIRST_USER_ID} AND objoid IN (SELECT oid FROM described)`,
  ],
  // What an extension owns, and which column owns a sequence.
  pg_depend: [
    't',
    `deptype = 'e' OR (refobjsubid > 0 AND classid = 'pg_class'::regclass AND objid IN (SELECT seqrelid FROM pg_sequence) AND ${isLasting('objid')})`,
  ],
  // Their names stand in types and expressions.
  pg_collation: ['oid, collname, collnamespace', isCustom('collnamespace')],
  pg_opclass: ['t', isCustom('opcnamespace')],
  pg_operator: ['t', isCustom('oprnamespace')],
  pg_ts_config: ['t', isCustom('cfgnamespace')],
  pg_ts_dict: ['t', isCustom('dictnamespace')],
  pg_language: ['oid, lanname', 'true'],
  pg_am: ['oid, amname', 'true'],
};

/**
 * One row that stands for the whole schema. It hashes the catalog as it is
 * stored, as printing definitions is slow and waits for their tables' locks.
 */
export const DIGEST = `
SELECT pg_catalog.set_config('jit', 'off', true), pg_catalog.set_config('enable_nestloop', 'off', true);
  WITH schemas AS (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname !~ '^pg_(temp|toast)'),
  passing AS (SELECT oid FROM pg_catalog.pg_class WHERE relpersistence = 't'),
  described AS (
    SELECT oid FROM pg_catalog.pg_class WHERE ${isCustom('relnamespace')}
    UNION ALL SELECT oid FROM pg_catalog.pg_type WHERE ${isCustom('typnamespace')}
    UNION ALL SELECT oid FROM pg_catalog.pg_proc WHERE ${isCustom('pronamespace')}
    UNION ALL SELECT oid FROM pg_catalog.pg_constraint WHERE ${isCustom('connamespace')}
    UNION ALL SELECT oid FROM pg_catalog.pg_trigger WHERE ${isLasting('tgrelid')})
  SELECT current_database() AS database, current_setting('server_version_num') AS version,
  ${Object.entries(PARTS)
    .map(
      ([catalog, [fields, condition]]) =>
        `(SELECT sum(hashtextextended(ROW(${fields})::text COLLATE "C", 0))::text FROM pg_catalog.${catalog} t WHERE ${condition}) AS ${catalog}`,
    )
    .join(',\n')}`;
