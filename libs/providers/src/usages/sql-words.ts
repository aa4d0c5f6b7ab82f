/** The bare words of the engines' queries that are no columns: keywords, types, units, hints and hidden columns. */
export const SQL_WORDS = new Set(
  `abort all and any apply array as asc at auto between binary both by case collate conflict constraint cross cube current
  current_catalog current_date current_role current_schema current_time current_timestamp current_user default delete desc
  distinct div do duplicate else end escape except exclude excluded exists fail false fetch filter first following for force
  from full glob group grouping groups having identity ignore ilike in index indexed inner insert intersect interval into is isnull
  join json key last lateral leading left like limit local localtime localtimestamp lock locked match matched materialized
  merge minus mod mode natural next no not nothing notnull nowait null nulls of offset on only option or order ordinality
  others outer output over overriding partition path percent preceding range recompile recursive regexp replace restart
  returning right rlike rollback rollup row rows select separator session_user set sets share similar skip some source
  symmetric system system_time table tablesample target then ties to top trailing true truncate cascade unbounded union
  unknown update user using value values varying when where window with within without xml zone
  big bigint bit bool boolean char character date datetime datetime2 decimal double float int integer max money numeric nvarchar
  precision real signed smallint text time timestamp timestamptz tinyint uniqueidentifier unsigned uuid varchar
  century day dayofyear dd decade dow doy epoch hh hour isodow mi microsecond millisecond minute mm month ms quarter second ss
  week weekday year yy yyyy
  holdlock nolock readcommitted readpast readuncommitted rowlock serializable tablock updlock xlock
  ctid level oid rowid rownum sysdate systimestamp tableoid xmax xmin`.split(
    /\s+/,
  ),
);
