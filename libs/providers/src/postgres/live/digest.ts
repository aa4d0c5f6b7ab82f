import { FIRST_USER_ID } from '../first-user-id';

const RELATIONS = '(SELECT oid FROM relations)';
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
    `oid IN ${RELATIONS}`,
  ],
  pg_attribute: [
    'attrelid, attnum, attname, atttypid, atttypmod, attndims, attnotnull, attidentity, attgenerated, attcollation',
    `attnum > 0 AND NOT attisdropped AND attrelid IN ${RELATIONS}`,
  ],
  pg_attrdef: ['t', `adrelid IN ${RELATIONS}`],
  pg_constraint: ['t', isCustom('connamespace')],
  pg_index: [
    'indexrelid, indrelid, indnkeyatts, indisunique, indisvalid, indkey, indclass, indoption, indcollation, indexprs, indpred',
    `indexrelid IN ${RELATIONS}`,
  ],
  pg_inherits: ['t', `inhrelid IN ${RELATIONS}`],
  pg_partitioned_table: ['t', `partrelid IN ${RELATIONS}`],
  pg_rewrite: ['t', `ev_class IN ${RELATIONS}`],
  pg_trigger: ['t', `NOT tgisinternal AND tgrelid IN ${RELATIONS}`],
  pg_sequence: ['t', `seqrelid IN ${RELATIONS}`],
  pg_type: ['t', isCustom('typnamespace')],
  pg_enum: ['t', 'enumtypid IN (SELECT oid FROM described)'],
  pg_proc: ['t', isCustom('pronamespace')],
  pg_description: [
    't',
    `objoid >= ${FIRST_USER_ID} AND objoid IN (SELECT oid FROM described)`,
  ],
  // What an extension owns, and which column owns a sequence.
  pg_depend: [
    't',
    `deptype = 'e' OR (classid = 'pg_class'::regclass AND objid IN (SELECT seqrelid FROM pg_sequence) AND objid IN ${RELATIONS})`,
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
SELECT pg_catalog.set_config('jit', 'off', true);
  WITH schemas AS (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname !~ '^pg_(temp|toast)'),
  relations AS (SELECT oid FROM pg_catalog.pg_class WHERE ${isCustom('relnamespace')}),
  described AS (
    SELECT oid FROM relations
    UNION ALL SELECT oid FROM pg_catalog.pg_type WHERE ${isCustom('typnamespace')}
    UNION ALL SELECT oid FROM pg_catalog.pg_proc WHERE ${isCustom('pronamespace')}
    UNION ALL SELECT oid FROM pg_catalog.pg_constraint WHERE ${isCustom('connamespace')}
    UNION ALL SELECT oid FROM pg_catalog.pg_trigger WHERE tgrelid IN ${RELATIONS})
  SELECT current_database() AS database, current_setting('server_version_num') AS version,
  ${Object.entries(PARTS)
    .map(
      ([catalog, [fields, condition]]) =>
        `(SELECT sum(hashtextextended(ROW(${fields})::text COLLATE "C", 0))::text FROM pg_catalog.${catalog} t WHERE ${condition}) AS ${catalog}`,
    )
    .join(',\n')}`;
