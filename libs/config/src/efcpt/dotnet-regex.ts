import type { Replacement } from '../code-settings';

const WORD = String.raw`\p{L}\p{Mn}\p{Nd}\p{Pc}`;

const ESCAPES: Record<string, string> = {
  A: '^',
  Z: '$',
  z: '$',
  w: `[${WORD}]`,
  W: `[^${WORD}]`,
  d: String.raw`\p{Nd}`,
  b: `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
};

const ESCAPES_IN_CLASS: Record<string, string> = {
  w: WORD,
  d: String.raw`\p{Nd}`,
};

const TOKEN =
  /\\k(?:<\w+>|'\w+')|\\[pP]\{\w+\}|\\\d+|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?(?:<\w+>|'\w+')|\(\??|\{\d+(?:,\d*)?\}|./gsu;

/**
 * What .NET's `Regex.Replace` does, in JavaScript's syntax. It throws a
 * `SyntaxError` for the little that has no equal, such as balancing groups.
 */
export function fromDotNet(pattern: string, replacement: string): Replacement {
  const [options = '', flags = ''] = /^\(\?([imsn]+)\)/.exec(pattern) ?? [];
  const tokens = pattern.slice(options.length).match(TOKEN) ?? [];
  const capturesAll = !flags.includes('n');
  const names = tokens
    .filter(
      (token) => (token === '(' && capturesAll) || /^\(\?[<']/.test(token),
    )
    .map((token) => token.slice(3, -1));
  // .NET numbers the groups without a name first.
  const order = [...names.keys()].sort(
    (a, b) => Number(names[a] !== '') - Number(names[b] !== ''),
  );
  const numberOf = (group: string): number | undefined => {
    const index = names.includes(group)
      ? names.indexOf(group)
      : order[Number(group) - 1];
    return index === undefined ? undefined : index + 1;
  };

  const match = tokens
    .map((token) => {
      if (token.startsWith('(?#')) return '';
      if (/^\(\?[<']/.test(token)) return '(';
      if (token === '(') return capturesAll ? '(' : '(?:';
      if (/^\\(k.|[1-9])/.test(token))
        return `(?:\\${numberOf(token.replace(/^\\k?|[<'>]/g, '')) ?? 'k'})`;
      if (token.startsWith('[')) return characterClass(token);
      if (/^[\]{}]$/.test(token)) return `\\${token}`;
      return token.startsWith('\\') ? escaped(token, ESCAPES) : token;
    })
    .join('');
  new RegExp(match, 'u');

  const substitute = (
    found: string,
    braced?: string,
    digits?: string,
  ): string => {
    if (found === '$_') return "$`$&$'";
    if (/^\$[$&`']$/.test(found)) return found;
    const group = found === '$+' ? String(names.length) : (braced ?? digits);
    if (group === '0') return '$&';
    const number = group && numberOf(group);
    return number ? `$${String(number).padStart(2, '0')}` : `$${found}`;
  };
  return {
    match,
    with: replacement.replace(/\$(?:\{(\w+)\}|(\d+)|[$&`'+_])?/g, substitute),
    ignoreCase: flags.includes('i'),
  };
}

function characterClass(token: string): string {
  if (/[^\\]-\[/.test(token))
    throw new SyntaxError('One class cannot be subtracted from another');
  return token
    .replace(/^(\[\^?)\]/, '$1\\]')
    .replace(/(\\[wds])-(?!\]$)/g, '$1\\-')
    .replace(/\\./gsu, (escape) => escaped(escape, ESCAPES_IN_CLASS));
}

/** .NET lets any sign be escaped, and JavaScript only those that need it. */
function escaped(token: string, special: Record<string, string>): string {
  const sign = token.slice(1);
  if (/^[a-z\d]/i.test(sign)) return special[sign] ?? token;
  return `\\u{${(sign.codePointAt(0) ?? 0).toString(16)}}`;
}
