import type { Expression } from '../syntax/query-ast';
import { commonType, either } from './operators';
import {
  builtInType,
  isExact,
  isSized,
  kindOf,
  sized,
  type SqlType,
} from './sql-type';
import { UNKNOWN, type Value } from './value';

type Rule = (values: Value[], expressions: Expression[]) => Value;

/** Functions whose type does not depend on their arguments; `!` marks those that are never null. */
const FIXED: Record<string, string> = {
  int: `count! grouping! grouping_id! ascii unicode difference datediff datepart year
    month day isdate! isnumeric! isjson json_path_exists checksum binary_checksum checksum_agg object_id schema_id type_id
    db_id user_id suser_id columnproperty objectproperty col_length error_number error_line error_severity error_state
    is_member is_rolemember is_srvrolemember @@rowcount! @@error! @@trancount! @@nestlevel! @@fetch_status! @@procid!`,
  bigint:
    'count_big! row_number! rank! dense_rank! ntile! datediff_big rowcount_big! approx_count_distinct!',
  smallint: 'xact_state @@spid!',
  tinyint: '@@datefirst!',
  float:
    'rand pi! sqrt square exp log log10 sin cos tan cot asin acos atan atn2 stdev stdevp var varp percent_rank! cume_dist! percentile_cont',
  'numeric 38': 'scope_identity ident_current @@identity',
  datetime: 'getdate! getutcdate! now! datetimefromparts',
  smalldatetime: 'smalldatetimefromparts',
  datetime2: 'sysdatetime! sysutcdatetime! datetime2fromparts',
  datetimeoffset:
    'sysdatetimeoffset! switchoffset todatetimeoffset datetimeoffsetfromparts',
  date: 'current_date! datefromparts eomonth',
  time: 'timefromparts',
  uniqueidentifier: 'newid newsequentialid',
  sql_variant:
    'serverproperty databasepropertyex sql_variant_property session_context objectpropertyex',
  'char 1': 'char',
  'nchar 1': 'nchar',
  'varchar 5': 'soundex',
  'varchar 8000': 'space str',
  'nvarchar 30': 'datename',
  'nvarchar 128': `db_name user_name suser_name suser_sname original_login host_name app_name object_name schema_name
    object_schema_name type_name col_name parsename error_procedure @@servername @@language`,
  'nvarchar 258': 'quotename',
  'nvarchar 300': '@@version',
  'nvarchar 4000': 'format formatmessage json_value error_message',
  'nvarchar max':
    'json_query json_modify json_object json_array string_escape object_definition',
  'varbinary 8': '@@dbts min_active_rowversion',
  'varbinary 128': 'context_info',
  'varbinary 8000':
    'hashbytes encryptbykey decryptbykey encryptbypassphrase decryptbypassphrase crypt_gen_random',
  'varbinary max': 'compress decompress',
};

/** Members of `xml`, `hierarchyid` and the spatial types. */
const MEMBERS: Record<string, string> = {
  xml: 'query',
  bit: 'exist isdescendantof stintersects stcontains stwithin stequals stisvalid',
  smallint: 'getlevel',
  int: 'stsrid stnumpoints',
  float: 'lat long stx sty stdistance starea stlength',
  hierarchyid: 'getancestor getdescendant getreparentedvalue',
  'nvarchar 4000': 'tostring',
  'nvarchar max': 'stastext astextzm',
  'varbinary max': 'stasbinary',
};

function valuesByName(table: Record<string, string>): Map<string, Value> {
  return new Map(
    Object.entries(table).flatMap(([spelling, names]) => {
      const [name = '', size] = spelling.split(' ');
      const type = builtInType(
        { name, arguments: size ? [size === 'max' ? size : Number(size)] : [] },
        1,
      );
      return names
        .split(/\s+/)
        .map((entry): [string, Value] => [
          entry.replace('!', ''),
          { type, nullable: !entry.endsWith('!') },
        ]);
    }),
  );
}

const FIXED_VALUES = valuesByName(FIXED);
export const MEMBER_VALUES = valuesByName(MEMBERS);

/** A rule for a result that follows from one argument's type, and may be null. */
function from(
  index: number,
  derive: (type: SqlType, expressions: Expression[]) => SqlType,
): Rule {
  return (values, expressions) => {
    const type = values[index]?.type;
    return {
      type: type && derive({ ...type, declaredAs: undefined }, expressions),
      nullable: true,
    };
  };
}

function varying(type: SqlType, length = type.length ?? 8000): SqlType {
  if (kindOf(type) === 'binary') return sized('varbinary', length);
  return sized(
    /^n(var|text|char)/.test(type.name) ? 'nvarchar' : 'varchar',
    length,
  );
}

/** As long as a page allows, unless the input is `max`. */
const longest = (type: SqlType): SqlType =>
  varying(type, type.length === Infinity ? Infinity : 8000);

function cut(lengthAt: number): Rule {
  return from(0, (type, expressions) => {
    const limit = expressions[lengthAt];
    const length = type.length ?? 8000;
    return varying(
      type,
      limit?.kind === 'number' && length !== Infinity
        ? Math.min(length, Number(limit.text) || 1)
        : length,
    );
  });
}

/** A length or a position in a value, which needs 64 bits if that is `max`. */
function measure(index: number): Rule {
  return (values) => ({
    type: { name: values[index]?.type?.length === Infinity ? 'bigint' : 'int' },
    nullable: true,
  });
}

/** Small integers widen to `int`, and `real` to `float`. */
function widened(type: SqlType): SqlType {
  if (/^(tinyint|smallint|bit)$/.test(type.name)) return { name: 'int' };
  return type.name === 'real'
    ? { name: 'float' }
    : type.name === 'smallmoney'
      ? { name: 'money' }
      : type;
}

function total(leastScale: number): Rule {
  return from(0, (type) =>
    isExact(type)
      ? {
          name: type.name,
          precision: 38,
          scale: Math.max(type.scale ?? 0, leastScale),
        }
      : widened(type),
  );
}

const concat: Rule = (values) => {
  const types = values.flatMap(({ type, isNull }) =>
    isNull ? [] : [type ?? { name: 'nvarchar', length: Infinity }],
  );
  const isUnicode = types.some(({ name }) =>
    /^(n(var)?char|ntext|xml|sql_variant)$/.test(name),
  );
  const length = types.reduce(
    (sum, type) =>
      sum +
      (isSized(type)
        ? (type.length ?? 0)
        : /text$|xml/.test(type.name)
          ? Infinity
          : type.name === 'int'
            ? 12
            : 40),
    0,
  );
  return {
    type: sized(isUnicode ? 'nvarchar' : 'varchar', length),
    nullable: false,
  };
};

const RULES: Record<string, Rule> = {
  'min max lag lead first_value last_value nullif': from(0, (type) => type),
  sum: total(0),
  avg: total(6),
  'abs round sign degrees radians': from(0, widened),
  power: total(0),
  'ceiling floor': from(0, (type) =>
    isExact(type) ? { ...type, scale: 0 } : widened(type),
  ),
  'upper lower ltrim rtrim reverse': from(0, (type) => varying(type)),
  trim: (values, expressions) =>
    from(values.length - 1, (type) => varying(type))(values, expressions),
  'replicate stuff translate string_agg': from(0, longest),
  replace: (values, expressions) => {
    const isUnicode = values.some(
      ({ type }) => type?.name.startsWith('n') && kindOf(type) === 'string',
    );
    return from(0, (type) =>
      longest(isUnicode ? { ...type, name: 'nvarchar' } : type),
    )(values, expressions);
  },
  'len datalength': measure(0),
  'charindex patindex': measure(1),
  'left right': cut(1),
  substring: cut(2),
  dateadd: from(2, (type) =>
    /^(date|time|smalldate)/.test(type.name) ? type : { name: 'datetime' },
  ),
  datetrunc: from(1, (type) => type),
  date_bucket: from(2, (type) => type),
  concat,
  concat_ws: (values, expressions) =>
    concat(
      [...values.slice(1), ...values.slice(2).map(() => values[0] ?? UNKNOWN)],
      expressions,
    ),
  isnull: ([first = UNKNOWN, second = UNKNOWN]) => ({
    type: first.isNull ? second.type : first.type,
    nullable: first.nullable && second.nullable,
  }),
  'coalesce greatest least': (values) => ({
    type: commonType(values),
    nullable: values.every(({ nullable }) => nullable),
  }),
  iif: (values) => either(values.slice(1)),
  choose: (values) => ({ type: commonType(values.slice(1)), nullable: true }),
};

const RULE_BY_NAME = new Map(
  Object.entries(RULES).flatMap(([names, rule]) =>
    names.split(' ').map((name) => [name, rule] as const),
  ),
);

/** @param name In lower case; `@@rowcount` and the like count as functions. */
export function callBuiltIn(
  name: string,
  values: Value[],
  expressions: Expression[],
): Value {
  return (
    FIXED_VALUES.get(name) ??
    RULE_BY_NAME.get(name)?.(values, expressions) ??
    UNKNOWN
  );
}
