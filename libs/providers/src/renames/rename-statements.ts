import type { ProviderName, RenameStep } from '@nx-schema/model';
import { SQLITE } from '../sqlite/lexicon';
import {
  is,
  isIdentifier,
  STANDARD,
  tokenize,
  type Lexicon,
  type Token,
} from '../sql-text/tokens';

/** A function's body is a string, and renames nothing when it is created. A DO block's is code. */
const POSTGRES: Lexicon = {
  ...STANDARD,
  string:
    /e'(?:[^'\\]|\\[^]|'')*'|'[^']*(?:''[^']*)*'|(?<=\bas\s+)\$\w*\$[^]*?\$\w*\$/,
  unquote: (text) => (text.startsWith('$') ? '' : STANDARD.unquote(text)),
};

export function lexiconOf(provider: ProviderName): Lexicon {
  return provider === 'postgres'
    ? POSTGRES
    : { ...SQLITE, string: /n?'[^']*(?:''[^']*)*'/ };
}

const RENAMABLE = [
  'table',
  'view',
  'type',
  'domain',
  'sequence',
  'function',
  'procedure',
  'routine',
  'schema',
];

/** The renames, moves and dropped columns in a script, in order. */
export function renamesIn(sql: string, provider: ProviderName): RenameStep[] {
  if (!/rename|set\s+schema|transfer|drop\s/i.test(sql)) return [];
  const tokens = tokenize(sql, lexiconOf(provider));
  const nameOf = (token: Token | undefined): string =>
    provider === 'postgres' && token?.kind === 'word'
      ? token.key
      : (token?.value ?? '');
  return tokens.flatMap((token, index) => {
    const paths =
      token.value.toLowerCase() === 'sp_rename'
        ? spRename(tokens.slice(index + 1, index + 16))
        : is(token, 'alter') && alter(tokens, index + 1, nameOf);
    const dropped =
      is(token, 'alter') && is(tokens[index + 1], 'table') && !paths
        ? droppedColumns(tokens, index + 2, nameOf)
        : [];
    return (paths ? [paths] : dropped.map((from) => [from, []])).map(
      ([from = [], to = []]) => ({ evidence: 'statement' as const, from, to }),
    );
  });
}

/** Words that start another statement, where no semicolon has ended this one. */
const NEXT_STATEMENT = [';', 'table', 'go', 'create'];

function droppedColumns(
  tokens: Token[],
  start: number,
  nameOf: (token: Token | undefined) => string,
): string[][] {
  let index = start;
  const skip = (...keys: string[]): void => {
    while (keys.some((key) => is(tokens[index], key))) index++;
  };
  skip('if', 'exists', 'only');
  const table = ['', nameOf(tokens[index++])];
  for (; is(tokens[index], '.'); index += 2)
    table.push(nameOf(tokens[index + 1]));
  const paths: string[][] = [];
  while (
    tokens[index] &&
    !NEXT_STATEMENT.some((key) => is(tokens[index], key))
  ) {
    if (!is(tokens[index++], 'drop') || !is(tokens[index], 'column')) continue;
    skip('column', 'if', 'exists');
    paths.push([...table.slice(-2), nameOf(tokens[index])]);
  }
  return paths;
}

type Paths = [from: string[], to: string[]] | undefined;

function alter(
  tokens: Token[],
  start: number,
  nameOf: (token: Token | undefined) => string,
): Paths {
  let index = start;
  const accept = (...keys: string[]): boolean => {
    const isThere = keys.every((key, offset) =>
      is(tokens[index + offset], key),
    );
    if (isThere) index += keys.length;
    return isThere;
  };
  const qualified = (): [schema: string, name: string] => {
    const parts = [nameOf(tokens[index++])];
    while (accept('.')) parts.push(nameOf(tokens[index++]));
    return [parts.at(-2) ?? '', parts.at(-1) ?? ''];
  };
  if (!accept('materialized')) accept('foreign');
  const noun = RENAMABLE.find((key) => accept(key));
  accept('if', 'exists');
  accept('only');
  if (!noun || !isIdentifier(tokens[index])) return undefined;
  const [schema, name] = qualified();

  if (noun === 'schema') {
    if (accept('rename', 'to')) return [[name], [nameOf(tokens[index])]];
    if (!accept('transfer')) return undefined;
    if (is(tokens[index + 1], ':')) index += 3;
    const moved = qualified();
    return [moved, [name, moved[1]]];
  }
  for (
    let depth = 0;
    index < tokens.length && (depth > 0 || is(tokens[index], '('));
    index++
  )
    depth += Number(is(tokens[index], '(')) - Number(is(tokens[index], ')'));
  if (accept('set', 'schema'))
    return [
      [schema, name],
      [nameOf(tokens[index]), name],
    ];
  if (accept('rename', 'to'))
    return [
      [schema, name],
      [schema, qualified()[1]],
    ];
  if (!accept('rename')) return undefined;
  if (
    !is(tokens[index + 1], 'to') &&
    !['column', 'value', 'attribute'].some((key) => accept(key))
  )
    return undefined;
  return is(tokens[index + 1], 'to')
    ? [
        [schema, name, nameOf(tokens[index])],
        [schema, name, nameOf(tokens[index + 2])],
      ]
    : undefined;
}

function spRename(tokens: Token[]): Paths {
  const given: Record<string, string> = {};
  const positions = ['objname', 'newname', 'objtype'];
  for (let index = 0, place = 0; tokens[index]; index += 2, place++) {
    const name = is(tokens[index], '@') ? tokens[index + 1]?.key : undefined;
    if (name) index += 3;
    given[name ?? positions[place] ?? ''] = tokens[index]?.value ?? '';
    if (!is(tokens[index + 1], ',')) break;
  }
  const { objname = '', newname, objtype = '' } = given;
  const parts = partsOf(objname);
  if (!newname || /index|statistics|database/i.test(objtype)) return undefined;
  const length =
    /column/i.test(objtype) || (!objtype && parts.length > 2) ? 3 : 2;
  const from = ['', '', ...parts].slice(-length);
  return [from, [...from.slice(0, -1), newname]];
}

/** The names in `[dbo].[a.b].c`. */
export function partsOf(name: string): string[] {
  return [...name.matchAll(/\[((?:[^\]]|\]\])*)\]|"([^"]*)"|[^.]+/g)].map(
    ([bare, bracketed, quoted]) =>
      bracketed?.replaceAll(']]', ']') ?? quoted ?? bare,
  );
}
