import { partsIn } from '../script/name-parts';
import { nameOf, type Name } from '../syntax/cursor';
import { termsOf } from '../syntax/print-expression';
import type { Expression, Select, Source } from '../syntax/query-ast';
import { named, sameName, type Catalog } from './catalog';
import type { Definition } from './definitions';

/** What `sys.objects` calls each kind. */
const TYPE_CODES: Partial<Record<Definition['kind'], RegExp>> = {
  table: /^u/i,
  view: /^v/i,
  procedure: /^(p|pc)\s*$/i,
  function: /^(fn|if|tf|fs|ft)/i,
  sequence: /^so/i,
  synonym: /^sn/i,
};

const KIND_BY_VIEW = new Map(
  Object.entries({ tables: 'u', views: 'v', procedures: 'p' }),
);

export function hasTypeCode(definition: Definition, code: string): boolean {
  return TYPE_CODES[definition.kind]?.test(code) ?? false;
}

/** What the WHERE of a query on the system views asks for, by the name of the column. */
export interface Search {
  /** In lower case, as in `sys.columns`. */
  view: string;
  facts: Map<string, string[]>;
  /** It has conditions beyond those, so a match proves nothing. */
  partial: boolean;
}

/** @param textOf A constant's text. For `OBJECT_ID('t')` we take the name, as the id is the server's. */
export function searchIn(
  { from, where }: Select,
  textOf: (expression: Expression) => string | undefined,
): Search | undefined {
  let source: Source | undefined = from[0];
  while (source?.kind === 'join') source = source.left;
  if (source?.kind !== 'table' || source.name.database || !where)
    return undefined;

  const facts = new Map<string, string[]>();
  let partial = from.length > 1 || source !== from[0];
  for (const term of termsOf(where, 'and')) {
    const [column, ...values] =
      term.kind === 'in'
        ? [term.operand, ...term.values]
        : term.kind === 'binary' && term.operator === '='
          ? [term.left, term.right]
          : [];
    const texts = values.map((value) =>
      textOf(
        value.kind === 'call' &&
          /^(object|schema)_id$/i.test(value.parts.join())
          ? (value.arguments[0] ?? value)
          : value,
      ),
    );
    if (column?.kind === 'column' && texts.every((text) => text !== undefined))
      facts.set(column.parts.at(-1)?.toLowerCase() ?? '', texts);
    else partial = true;
  }
  const { schema = 'sys', name } = source.name;
  return {
    view: `${schema}.${name}`.toLowerCase().replace(/^(dbo|sys)\.sys/, 'sys.'),
    facts,
    partial,
  };
}

/** Whether the search finds a row; nothing where only a server could tell. */
export function finds(
  { view, facts, partial }: Search,
  catalog: Catalog,
): boolean | undefined {
  const left = new Map(facts);
  const take = (...columns: string[]): string | undefined => {
    const column = columns.find(
      (candidate) => left.get(candidate)?.length === 1,
    );
    const value = left.get(column ?? '')?.[0];
    left.delete(column ?? '');
    return value;
  };
  const [, family = '', subject = ''] =
    /^(sys|information_schema)\.(objects|tables|views|procedures|columns|indexes)$/.exec(
      view,
    ) ?? [];
  const isMember = subject === 'columns' || subject === 'indexes';
  const id = take('object_id', 'id');
  const bare =
    id ??
    (family === 'sys'
      ? isMember
        ? undefined
        : take('name')
      : take('table_name'));
  if (!family || bare === undefined || bare.includes('#')) return undefined;

  const name: Name =
    id === undefined
      ? { schema: take('table_schema', 'schema_id'), name: bare }
      : nameOf(partsIn(id));
  const inAnySchema = id === undefined && name.schema === undefined;
  const definition = inAnySchema
    ? [...catalog.schemas.values()]
        .map((schema) => catalog.find({ schema: schema.name, name: bare }))
        .find(Boolean)
    : catalog.find(name);
  let found = definition !== undefined;
  if (isMember) {
    const member = take('name', 'column_name');
    if (definition && (definition.kind !== 'table' || member === undefined))
      return undefined;
    found =
      definition?.kind === 'table' &&
      !!named<{ name?: string }>(
        subject === 'columns'
          ? definition.columns
          : [...definition.indexes, ...definition.constraints],
        member ?? '',
      );
  } else if (definition) {
    const kind = family === 'sys' ? KIND_BY_VIEW.get(subject) : undefined;
    found =
      (kind ? [kind] : (left.get('type') ?? left.get('xtype')))?.some((code) =>
        hasTypeCode(definition, code),
      ) ?? true;
    left.delete('type');
    left.delete('xtype');
  } else if (subject === 'objects' && catalog.ownerOf(name)) return undefined;
  return found && (partial || left.size > 0) ? undefined : found;
}

/**
 * The name of the default that a search of `sys.default_constraints` finds, as
 * migration tools look it up in order to drop it; null if the column has none.
 */
export function defaultFoundBy(
  { view, facts }: Search,
  catalog: Catalog,
): string | null | undefined {
  const [[table] = [], [column] = []] = [
    facts.get('parent_object_id'),
    facts.get('name'),
  ];
  const owner =
    view === 'sys.default_constraints' && table && column
      ? catalog.find(nameOf(partsIn(table)))
      : undefined;
  if (owner?.kind !== 'table') return undefined;
  const fallback = owner.constraints.find(
    (constraint) =>
      constraint.kind === 'default' && sameName(column, constraint.column),
  );
  // In the server's own form, which the model leaves out.
  return fallback
    ? (fallback.name ??= `DF__${owner.name}__${column ?? ''}__00000000`)
    : null;
}
