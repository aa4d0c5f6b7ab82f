import { FIRST_USER_ID } from '../first-user-id';
import type { CatalogRows } from './rows';

/** The first condition lets the server use an index. */
const IN_EXTENSIONS = `SELECT objid FROM pg_depend WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e'`;

/** Neither the system's nor an extension's. Expects the schema as `n`. */
const isOwn = (catalog: string, id: string): string => `
  n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
  AND ${id} NOT IN (${IN_EXTENSIONS} AND classid = '${catalog}'::regclass)`;

/** A join costs far less than one call of `obj_description` for each row. */
const withComment = (catalog: string, id: string, part = '0'): string => `
  LEFT JOIN pg_description d ON d.objoid = ${id} AND d.classoid = '${catalog}'::regclass AND d.objsubid = ${part}`;

const columnNames = (relation: string, numbers: string): string => `(
  SELECT json_agg(a.attname ORDER BY k.place)
  FROM unnest(${numbers}) WITH ORDINALITY k(number, place)
  JOIN pg_attribute a ON a.attrelid = ${relation} AND a.attnum = k.number)`;

/**
 * The whole catalog in a fixed number of queries. They read `pg_catalog`, as
 * `information_schema` hides what the login does not own, and return lists as
 * JSON, which every driver reads alike.
 */
export function catalogQueries(
  serverVersion: number,
): Record<keyof CatalogRows, string> {
  const nullsNotDistinct =
    serverVersion >= 150000 ? 'i.indnullsnotdistinct' : 'false';
  const standardBody =
    serverVersion >= 140000 ? 'pg_get_function_sqlbody(p.oid)' : 'NULL';
  return {
    schemas: `
      SELECT n.nspname AS name, nullif(d.description, 'standard public schema') AS comment
      FROM pg_namespace n ${withComment('pg_namespace', 'n.oid')}
      WHERE ${isOwn('pg_namespace', 'n.oid')}`,

    // Each table and view brings two types, which are left out unless something is declared with one.
    types: `
      WITH used AS (SELECT DISTINCT refobjid FROM pg_depend WHERE refclassid = 'pg_type'::regclass AND deptype = 'n'),
      idle AS (
        SELECT t.oid, t.typarray FROM pg_type t JOIN pg_class c ON c.oid = t.typrelid
        WHERE t.oid >= ${FIRST_USER_ID} AND c.relkind <> 'c' AND t.oid NOT IN (TABLE used) AND t.typarray NOT IN (TABLE used))
      SELECT t.oid AS id, n.nspname AS schema, t.typname AS name, t.typtype AS kind,
        format_type(t.oid, NULL) AS spelling, (${isOwn('pg_type', 't.oid')}) AS own,
        t.oid IN (SELECT opcintype FROM pg_opclass o JOIN pg_am m ON m.oid = o.opcmethod
                  WHERE o.opcdefault AND m.amname = 'btree') AS sortable,
        e.oid AS "elementId", t.typrelid AS "relationId",
        CASE t.typtype WHEN 'e' THEN
          (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid) END AS labels,
        t.typbasetype AS "baseId",
        CASE t.typtype WHEN 'd' THEN format_type(t.typbasetype, t.typtypmod) END AS "baseSpelling",
        t.typndims AS dimensions, t.typnotnull AS "notNull",
        pg_get_expr(t.typdefaultbin, 0) AS default, d.description AS comment
      FROM pg_type t
      JOIN pg_namespace n ON n.oid = t.typnamespace
      LEFT JOIN pg_type e ON e.oid = t.typelem AND e.typarray = t.oid AND e.typdelim = ','
      ${withComment('pg_type', 't.oid')}
      WHERE NOT EXISTS (SELECT FROM idle WHERE oid = t.oid) AND NOT EXISTS (SELECT FROM idle WHERE typarray = t.oid)`,

    relations: `
      SELECT c.oid AS id, n.nspname AS schema, c.relname AS name, c.relkind AS kind,
        (SELECT json_agg(inhparent::int8 ORDER BY inhseqno) FROM pg_inherits WHERE inhrelid = c.oid) AS "parentIds",
        pg_get_expr(c.relpartbound, c.oid) AS bound,
        CASE c.relkind WHEN 'p' THEN pg_get_partkeydef(c.oid) END AS "partitionKey",
        CASE WHEN c.relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) END AS definition,
        d.description AS comment
      FROM pg_class c
      JOIN pg_namespace n ON n.oid = c.relnamespace ${withComment('pg_class', 'c.oid')}
      WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND ${isOwn('pg_class', 'c.oid')}
      ORDER BY c.oid`,

    // Unsorted, so that the first rows are on their way while the server finds the rest.
    // The usual value is a null, which costs the driver nothing to read.
    columns: `
      SELECT a.attrelid AS "relationId", a.attnum AS number, a.attname AS name, a.atttypid AS "typeId",
        format_type(a.atttypid, a.atttypmod) AS spelling, nullif(a.attndims, 0) AS dimensions, a.attnotnull AS "notNull",
        pg_get_expr(v.adbin, CASE a.attgenerated WHEN '' THEN 0 ELSE v.adrelid END) AS default, nullif(a.attidentity, '') AS identity, nullif(a.attgenerated, '') AS generated,
        CASE WHEN a.attcollation <> t.typcollation THEN o.collname END AS collation,
        nullif(NOT o.collisdeterministic, false) AS "looseEquality", d.description AS comment
      FROM pg_attribute a
      JOIN pg_class c ON c.oid = a.attrelid
      JOIN pg_namespace n ON n.oid = c.relnamespace
      JOIN pg_type t ON t.oid = a.atttypid
      LEFT JOIN pg_attrdef v ON v.adrelid = a.attrelid AND v.adnum = a.attnum
      LEFT JOIN pg_collation o ON o.oid = a.attcollation
      ${withComment('pg_class', 'a.attrelid', 'a.attnum')}
      WHERE a.attnum > 0 AND NOT a.attisdropped AND c.relkind IN ('r', 'p', 'f', 'v', 'm', 'c')
        AND ${isOwn('pg_class', 'c.oid')}`,

    // A constraint with a parent is the server's own copy for a partition.
    constraints: `
      SELECT c.conrelid AS "relationId", c.contypid AS "domainId", c.conname AS name, c.contype AS kind,
        to_json(c.conkey) AS numbers, NULL AS columns, c.confrelid AS "targetId", to_json(c.confkey) AS "targetNumbers",
        CASE WHEN c.contype IN ('u', 'x') AND c.conname ~ '_(key|excl)[0-9]*$' THEN
          (SELECT json_agg(attname ORDER BY attnum) FROM pg_attribute WHERE attrelid = c.conindid) END AS "indexColumns",
        pg_get_expr(c.conbin, c.conrelid) AS expression,
        CASE c.contype WHEN 'x' THEN pg_get_constraintdef(c.oid) END AS definition,
        tn.nspname AS "targetSchema", t.relname AS "targetTable",
        CASE WHEN c.confrelid IN (${IN_EXTENSIONS}) THEN ${columnNames('c.confrelid', 'c.confkey')} END AS "targetColumns",
        c.confdeltype AS "onDelete", c.confupdtype AS "onUpdate",
        c.condeferrable AS deferrable, c.condeferred AS deferred, c.convalidated AS validated,
        c.connoinherit AS "noInherit", c.coninhcount > 0 AS inherited,
        ${nullsNotDistinct} AS "nullsNotDistinct", d.description AS comment
      FROM pg_constraint c
      JOIN pg_namespace n ON n.oid = c.connamespace
      LEFT JOIN pg_class t ON t.oid = c.confrelid
      LEFT JOIN pg_namespace tn ON tn.oid = t.relnamespace
      LEFT JOIN pg_index i ON i.indexrelid = c.conindid AND c.contype = 'u'
      ${withComment('pg_constraint', 'c.oid')}
      WHERE (c.contype IN ('p', 'u', 'f', 'c', 'x') OR NOT c.convalidated) AND c.conparentid = 0
        AND ${isOwn('pg_constraint', 'c.oid')}`,

    indexes: `
      SELECT i.indrelid AS "relationId", c.relname AS name, i.indisunique AS unique, m.amname AS method,
        i.indnkeyatts AS "keyCount", pg_get_expr(i.indpred, i.indrelid) AS filter,
        ${nullsNotDistinct} AS "nullsNotDistinct",
        to_json(i.indkey::int2[]) AS numbers, to_json(i.indoption::int2[]) AS options,
        CASE WHEN c.relname ~ '_idx[0-9]*$' THEN
          to_json(ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = c.oid ORDER BY attnum)) END AS labels,
        CASE WHEN i.indexprs IS NOT NULL THEN
          to_json(ARRAY(SELECT pg_get_indexdef(c.oid, k, false) FROM generate_series(1, i.indnatts) k)) END AS expressions,
        CASE WHEN i.indclass::oid[] && (SELECT array_agg(oid) FROM pg_opclass WHERE NOT opcdefault) THEN
          to_json(ARRAY(SELECT (SELECT opcname FROM pg_opclass WHERE oid = i.indclass[k] AND NOT opcdefault)
            FROM generate_series(0, i.indnkeyatts - 1) k)) END AS "operatorClasses",
        d.description AS comment
      FROM pg_index i
      JOIN pg_class c ON c.oid = i.indexrelid
      JOIN pg_namespace n ON n.oid = c.relnamespace
      JOIN pg_am m ON m.oid = c.relam ${withComment('pg_class', 'c.oid')}
      WHERE NOT c.relispartition AND (i.indisvalid OR c.relkind = 'I') AND ${isOwn('pg_class', 'c.oid')}
        AND c.oid NOT IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u', 'x'))`,

    triggers: `
      SELECT t.tgrelid AS "relationId", t.tgname AS name, t.tgtype AS flags, t.tgenabled <> 'D' AS enabled,
        ${columnNames('t.tgrelid', 't.tgattr::int2[]')} AS columns, pg_get_triggerdef(t.oid) AS definition,
        n.nspname AS "routineSchema", p.proname AS "routineName", encode(t.tgargs, 'hex') AS arguments,
        d.description AS comment
      FROM pg_trigger t
      JOIN pg_proc p ON p.oid = t.tgfoid
      JOIN pg_namespace n ON n.oid = p.pronamespace ${withComment('pg_trigger', 't.oid')}
      WHERE NOT t.tgisinternal ${serverVersion >= 130000 ? 'AND t.tgparentid = 0' : ''}`,

    sequences: `
      SELECT n.nspname AS schema, c.relname AS name, format_type(s.seqtypid, NULL) AS type,
        s.seqstart::text AS start, s.seqincrement::text AS increment,
        s.seqmin::text AS minimum, s.seqmax::text AS maximum, s.seqcycle AS cycles,
        'nextval(''' || replace(c.oid::regclass::text, '''', '''''') || '''::regclass)' AS "nextValue",
        o.refobjid AS "ownerId", o.refobjsubid AS "ownerColumn", d.description AS comment
      FROM pg_sequence s
      JOIN pg_class c ON c.oid = s.seqrelid
      JOIN pg_namespace n ON n.oid = c.relnamespace
      LEFT JOIN pg_depend o ON o.objid = c.oid AND o.classid = 'pg_class'::regclass
        AND o.refclassid = 'pg_class'::regclass AND o.deptype IN ('a', 'i')
      ${withComment('pg_class', 'c.oid')}
      WHERE ${isOwn('pg_class', 'c.oid')}`,

    // A range type brings constructors with it, which depend on it internally.
    routines: `
      SELECT n.nspname AS schema, p.proname AS name, p.prokind AS kind, l.lanname AS language,
        p.provolatile AS volatility, p.prorettype AS "resultId", p.proretset AS "returnsSet",
        coalesce(${standardBody}, p.prosrc) AS body,
        (SELECT json_agg(json_build_object(
            'name', nullif(p.proargnames[a.place], ''), 'typeId', a.type::int8,
            'mode', coalesce(p.proargmodes[a.place], 'i'),
            'default', CASE WHEN p.pronargdefaults > 0 THEN pg_get_function_arg_default(p.oid, a.place::int) END
          ) ORDER BY a.place)
          FROM unnest(coalesce(p.proallargtypes, p.proargtypes::oid[])) WITH ORDINALITY a(type, place)) AS parameters,
        d.description AS comment
      FROM pg_proc p
      JOIN pg_namespace n ON n.oid = p.pronamespace
      JOIN pg_language l ON l.oid = p.prolang ${withComment('pg_proc', 'p.oid')}
      WHERE ${isOwn('pg_proc', 'p.oid')}
        AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'i')`,
  };
}
