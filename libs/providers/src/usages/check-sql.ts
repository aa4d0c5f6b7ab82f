import {
  displayName,
  groupBy,
  type Model,
  type QualifiedName,
  type Table,
  type View,
} from '@nx-schema/model';
import { lexiconOf } from '../renames/rename-statements';
import { is, isIdentifier, tokenize, type Token } from '../sql-text/tokens';
import { SQL_WORDS } from './sql-words';

export interface SqlUse {
  code: 'unknown-table' | 'unknown-column' | 'repository-bypassed';
  offset: number;
  message: string;
  object: QualifiedName;
}

/** Prose can start with `select` or `update` too, so the words after it have to fit. */
const LOOKS_LIKE_SQL =
  /^[\s(?]*(select\s[^]*\bfrom\s|insert\s+(\w+\s+){0,2}into\s[^]*(\(|\b(values|select)\b)|update\s[^]*\bset\s[^]*=|delete\s+from\s|with\s[^]*\bas\s*(\w+\s+)*\(|merge\s+into\s|truncate\s+table\s)/i;

const SYSTEM =
  /^(pg_|sqlite_|information_schema$|sys$|mysql$|performance_schema$|dual$|rdb\$|inserted$|deleted$|#)/i;

interface Reference {
  token: Token;
  name: QualifiedName;
  alias: string;
  /** Absent for what is no table of ours, and whose columns are therefore not known. */
  source?: Table | View;
  /** The tokens that it is made of. */
  range: [number, number];
}

/** Checks raw SQL against a model. It says nothing where it cannot be sure. */
export class SqlChecker {
  readonly #model: Model;
  readonly #sources: Map<string, (Table | View)[]>;
  readonly #others: Set<string>;

  /** @param others Names that a query can read, but whose columns are not checked. */
  constructor(model: Model, others: QualifiedName[]) {
    const partitions = (list: Table['partitions'] = []): QualifiedName[] =>
      list.flatMap((one) => [one, ...partitions(one.partitions)]);
    this.#model = model;
    this.#sources = groupBy([...model.tables, ...model.views], ({ name }) =>
      name.toLowerCase(),
    );
    this.#others = new Set(
      [
        ...others,
        ...(model.synonyms ?? []),
        ...model.sequences,
        ...model.tables.flatMap((table) => partitions(table.partitions)),
      ].map(({ name }) => name.toLowerCase()),
    );
  }

  check(text: string): SqlUse[] {
    if (!LOOKS_LIKE_SQL.test(text)) return [];
    // A zero stands where a backslash was, and must not end up inside a quoted name.
    const tokens = tokenize(
      text.replace(/\0"([^\0"]*)\0"/g, ' "$1" ').replaceAll('\0', ' '),
      lexiconOf(this.#model.provider),
    );
    if (isProse(tokens)) return [];
    const defined = new Set(
      tokens
        .filter((_token, index) => isDefinition(tokens, index))
        .map(({ value }) => value.toLowerCase()),
    );
    const references = tokens.flatMap((_token, index) =>
      this.#referencesAt(tokens, index, defined),
    );
    const uses = references.flatMap(({ token, name, source }): SqlUse[] => {
      const isKnown =
        !name.name ||
        defined.has(name.name.toLowerCase()) ||
        this.#others.has(name.name.toLowerCase()) ||
        SYSTEM.test(name.name) ||
        SYSTEM.test(name.schema);
      const isAlias = references.some(
        (other) =>
          other.token !== token &&
          other.alias === name.name.toLowerCase() &&
          other.name.name !== name.name,
      );
      if (source)
        return [
          {
            code: 'repository-bypassed',
            offset: token.start,
            object: source,
            message: '',
          },
        ];
      const shown = name.schema ? displayName(name) : name.name;
      return isKnown || isAlias
        ? []
        : [
            {
              code: 'unknown-table',
              offset: token.start,
              object: name,
              message: `There is no table or view ${shown}.`,
            },
          ];
    });
    return [...uses, ...unknownColumnsIn(tokens, references, defined)];
  }

  #referencesAt(
    tokens: Token[],
    index: number,
    defined: Set<string>,
  ): Reference[] {
    if (!opensTable(tokens, index)) return [];
    const references: Reference[] = [];
    for (let at = index + 1; ; at++) {
      while (
        is(
          tokens[at],
          'only',
          'lateral',
          'or',
          'ignore',
          'replace',
          'abort',
          'fail',
          'rollback',
        )
      )
        at++;
      const [first, parts] = [at, [] as Token[]];
      for (; isIdentifier(tokens[at]); at += 2) {
        parts.push(tokens[at] as Token);
        if (!is(tokens[at + 1], '.')) break;
      }
      const token = tokens[first];
      if (!token) return references;
      const isCall = is(tokens[at + 1], '(') && !is(tokens[index], 'into');
      const isFilled =
        !isIdentifier(tokens[at]) ||
        (is(tokens[at + 1], '?') && tokens[at + 1]?.start === tokens[at]?.end);
      const isOpaque = isCall || isFilled || parts.length > 2;
      const name = {
        schema: parts.at(-2)?.value ?? '',
        name: isOpaque ? '' : (parts.at(-1)?.value ?? ''),
      };
      const next = at + 1 + Number(is(tokens[at + 1], 'as'));
      const alias =
        !isOpaque && isName(tokens[next]) ? tokens[next] : undefined;
      if (alias) at = next;
      const source =
        !name.schema &&
        defined.has(name.name.toLowerCase()) &&
        is(tokens[0], 'with')
          ? undefined
          : this.#find(name);
      references.push({
        token,
        name,
        alias: (alias?.value ?? name.name).toLowerCase(),
        source,
        range: [first, isOpaque ? first - 1 : at],
      });
      if (isOpaque || !is(tokens[index], 'from') || !is(tokens[++at], ','))
        return references;
    }
  }

  /** With no schema, it is any on the search path, which we do not know. */
  #find({ schema, name }: QualifiedName): Table | View | undefined {
    const named = this.#sources.get(name.toLowerCase()) ?? [];
    const wanted = (schema || this.#model.defaultSchema).toLowerCase();
    const isLoose =
      !schema ||
      (this.#model.schemas.length <= 1 && this.#model.defaultSchema === 'main');
    return (
      named.find((source) => source.schema.toLowerCase() === wanted) ??
      (isLoose ? named[0] : undefined)
    );
  }
}

function isName(token: Token | undefined): boolean {
  return (
    token?.kind === 'name' ||
    (token?.kind === 'word' &&
      !SQL_WORDS.has(token.key) &&
      !/^[$#]/.test(token.text))
  );
}

/** No query has three names in a row, or ends a sentence. */
function isProse(tokens: Token[]): boolean {
  const isPlain = (token: Token | undefined): boolean =>
    token?.kind === 'word' && isName(token);
  return (
    is(tokens.at(-1), '.', '!', ':') ||
    (/^(Select|Update|Delete|Insert|With|Merge)$/.test(tokens[0]?.text ?? '') &&
      !tokens.some((token) => is(token, '*', '=', ',', '('))) ||
    tokens.some(
      (token, index) =>
        (isPlain(token) &&
          isPlain(tokens[index + 1]) &&
          isPlain(tokens[index + 2])) ||
        (is(token, 'from') && is(tokens[index + 1], 'the', 'your', 'this')),
    )
  );
}

function opensTable(tokens: Token[], index: number): boolean {
  const [token, previous] = [tokens[index], tokens[index - 1]];
  if (is(token, 'join')) return true;
  if (is(token, 'into'))
    return tokens
      .slice(Math.max(index - 3, 0), index)
      .some((one) => is(one, 'insert', 'merge', 'replace'));
  if (is(token, 'table')) return is(previous, 'truncate');
  if (is(token, 'using')) return !is(tokens[index + 1], '(');
  if (is(token, 'update'))
    return !is(previous, 'for', 'do', 'key', 'then', 'on');
  if (!is(token, 'from') || is(previous, 'distinct')) return false;
  // `extract(year FROM x)` has one too, but no statement before it in its brackets.
  for (let at = index - 1, depth = 0; at >= 0 && depth >= 0; at--) {
    depth += Number(is(tokens[at], ')')) - Number(is(tokens[at], '('));
    if (depth === 0 && is(tokens[at], 'select', 'delete', 'update'))
      return true;
  }
  return false;
}

/** A name that the query makes up: an alias, a common table or a window. */
function isDefinition(tokens: Token[], index: number): boolean {
  const [previous, next] = [tokens[index - 1], tokens[index + 1]];
  if (!isIdentifier(tokens[index])) return false;
  const followsValue =
    isName(previous) ||
    previous?.kind === 'string' ||
    previous?.kind === 'number' ||
    is(previous, ')', 'end');
  const opensCommon =
    is(previous, 'with', 'recursive', ',') &&
    (is(next, '(') ||
      (is(next, 'as') && is(tokens[index + 2], '(', 'materialized', 'not')));
  return (
    is(previous, 'as', 'window') ||
    opensCommon ||
    (followsValue && isName(tokens[index]))
  );
}

function unknownColumnsIn(
  tokens: Token[],
  references: Reference[],
  defined: Set<string>,
): SqlUse[] {
  const has = ({ columns }: Table | View, name: string): boolean =>
    columns.some((column) => column.name.toLowerCase() === name);
  const isAllKnown =
    references.length > 0 && references.every(({ source }) => source);
  return tokens.flatMap((token, index): SqlUse[] => {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    const isGlued =
      (is(next, '?') && next?.start === token.end) ||
      (is(previous, '?') && previous?.end === token.start);
    if (
      !isName(token) ||
      isGlued ||
      is(next, '(', '.') ||
      is(previous, ':', '@', 'collate', 'constraint', 'over') ||
      is(tokens[index - 2], 'indexed') ||
      next?.kind === 'string'
    )
      return [];
    if (
      token.text.startsWith('[') &&
      previous?.end === token.start &&
      !is(previous, '.', '(', ',')
    )
      return [];
    if (
      references.some(({ range: [from, to] }) => index >= from && index <= to)
    )
      return [];
    const name = token.value.toLowerCase();
    const qualifier = is(previous, '.')
      ? tokens[index - 2]?.value.toLowerCase()
      : undefined;
    const owners =
      qualifier === undefined
        ? references
        : references.filter(({ alias }) => alias === qualifier);
    const isChecked =
      qualifier === undefined
        ? isAllKnown &&
          !defined.has(name) &&
          !references.some(({ alias }) => alias === name)
        : owners.every(({ source }) => source);
    const sources = [...new Set(owners.flatMap(({ source }) => source ?? []))];
    if (
      !isChecked ||
      !sources[0] ||
      sources.some((source) => has(source, name))
    )
      return [];
    return [
      {
        code: 'unknown-column',
        offset: token.start,
        object: sources[0],
        message: `There is no column ${token.value} in ${sources.map(displayName).join(' or ')}.`,
      },
    ];
  });
}
