import {
  Patterns,
  type Path,
  type Types,
  type TypeSetting,
} from '@nx-schema/config';
import type { Column, Diagnostic, Model } from '@nx-schema/model';
import { columnPathsOf, pathOf } from '../plan/paths';
import { unused } from '../plan/unused';

/** Other names that people write for a type, by the one in the model. */
const ALIASES: Partial<Record<string, string[]>> = {
  'timestamp with time zone': ['timestamptz'],
  'timestamp without time zone': ['timestamp'],
  'time with time zone': ['timetz'],
  'time without time zone': ['time'],
  'character varying': ['varchar'],
  character: ['char'],
  'double precision': ['float8'],
  real: ['float4'],
  bigint: ['int8', 'bigserial'],
  integer: ['int', 'int4', 'serial'],
  int: ['integer'],
  smallint: ['int2'],
  boolean: ['bool'],
  numeric: ['decimal'],
  decimal: ['numeric'],
};

/** Finds what `types` says of a column. */
export class TypeSettings {
  readonly #patterns: Record<
    'sql' | 'domains' | 'columns',
    Patterns<TypeSetting>
  >;

  constructor(model: Model, { sql = {}, domains = {}, columns = {} }: Types) {
    this.#patterns = {
      sql: new Patterns(
        Object.entries(sql).map(([type, setting]) => [
          type.replace(/\s*([(,])\s*/g, '$1'),
          setting,
        ]),
      ),
      domains: new Patterns(Object.entries(domains), () =>
        model.domains.map((domain) => pathOf(domain)),
      ),
      columns: new Patterns(Object.entries(columns), () =>
        columnPathsOf(model),
      ),
    };
  }

  get warnings(): Diagnostic[] {
    return Object.entries(this.#patterns).flatMap(([kind, patterns]) =>
      patterns.unused.map((pattern) => unused(`types.${kind}`, pattern)),
    );
  }

  forColumn(path: Path): TypeSetting | undefined {
    return this.#patterns.columns.find(path);
  }

  /** By its domain, else by its type with its sizes, else by its type's name. */
  forType({
    type,
    dataType: { name, userType },
    domain,
  }: Column): TypeSetting | undefined {
    const { sql, domains } = this.#patterns;
    const sized = type.replaceAll('[]', '');
    const sizes = /\(.*\)/.exec(sized)?.[0];
    const names = [name, ...(ALIASES[name] ?? [])];
    // All are asked, so that none counts as unused for being outdone.
    const found = [
      domain && domains.find(pathOf(domain)),
      sizes && sql.find([sized], ...names.map((alias) => [alias + sizes])),
      sql.find(
        [sized],
        ...names.map((alias) => [alias]),
        ...(userType ? [pathOf(userType)] : []),
      ),
    ];
    return found.find(Boolean) || undefined;
  }
}
