export const words = (list: string): ReadonlySet<string> =>
  new Set(list.split(/\s+/));

/** These are never a name without quotes, which is what lets semicolons be left out. */
export const RESERVED =
  words(`add all alter and any as asc authorization backup begin between break browse bulk by
  cascade case check checkpoint close clustered coalesce collate column commit compute constraint contains
  containstable continue convert create cross current current_date current_time current_timestamp current_user cursor
  database dbcc deallocate declare default delete deny desc distinct distributed double drop else end errlvl escape
  except exec execute exists exit external fetch file fillfactor for foreign freetext freetexttable from full function
  goto grant group having holdlock identity identity_insert identitycol if in index inner insert intersect into is join
  key kill left like lineno merge national nocheck nonclustered not null nullif of off offsets on open opendatasource
  openquery openrowset openxml option or order outer over percent pivot plan primary print proc procedure public
  raiserror read readtext reconfigure references replication restore restrict return revert revoke right rollback
  rowcount rowguidcol rule save schema select session_user set setuser shutdown some statistics system_user table
  tablesample textsize then to top tran transaction trigger truncate try_convert tsequal union unique unpivot update
  updatetext use user values varying view waitfor when where while with writetext`);

/** Statements that can change neither the schema nor a routine's results. */
export const HARMLESS_STATEMENTS =
  words(`add backup break bulk checkpoint close commit continue dbcc deallocate fetch
  goto kill open print raiserror readtext reconfigure restore revert rollback save set setuser shutdown throw truncate
  updatetext waitfor writetext send receive move get`);

/** Where the statement before has to end. */
export const STATEMENT_STARTS =
  words(`alter backup begin break bulk checkpoint close commit continue create dbcc
  deallocate declare delete deny drop else end exec execute fetch goto grant if insert kill merge open print raiserror
  readtext reconfigure restore return revert revoke rollback save select set truncate update updatetext use waitfor
  while writetext`);

/** After CREATE, ALTER or DROP: the first word of what the model does not hold. */
export const OTHER_OBJECTS =
  words(`aggregate application assembly asymmetric audit authorization availability broker
  certificate column contract credential cryptographic database endpoint event external fulltext login master message
  partition queue remote resource role route search security selective sensitivity server service signature statistics
  symmetric user workload xml`);

/** After CREATE, ALTER or DROP: the first word of what the model holds. */
export const SCHEMA_OBJECTS =
  words(`clustered columnstore default function index json nonclustered or primary proc
  procedure rule schema sequence spatial synonym table trigger type unique vector view`);
