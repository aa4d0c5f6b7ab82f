import { expressionOf } from '../code-settings';
import { fromDotNet } from './dotnet-regex';

it.each([
  ['(?<head>t)(b)(l)', '$1$2$3-${head}', 'tbl', 'blt-t'],
  ["(?'head'\\w)\\k<head>", '${head}', 'aabéé', 'abé'],
  ['(a)', '${1}0$10', 'a', 'a0$10'],
  [
    'b',
    "[$0|$&|$`|$'|$_|$$|$|$<x>|${no}]",
    'abc',
    'a[b|b|a|c|abc|$|$|$<x>|${no}]c',
  ],
  ['(a)(b)', '$+', 'ab', 'b'],
  ['(?i)\\ATBL\\_(?#prefix)', '', 'tbl_tbl_x', 'tbl_x'],
  ['(?n)(a)(?<b>b)', '$1', 'ab', 'b'],
  ['\\bö', 'O', 'ö möö', 'O möö'],
  ['[\\w-.]+\\ {x}]', '!', 'é-. {x}]', '!'],
  ['[]a]{2}|\\d\\Z', '', ']a1b2', '1b'],
  ['_', '', 'a_b_c', 'abc'],
])(
  'replaces %s with %s as .NET does',
  (pattern, replacement, name, expected) => {
    const translated = fromDotNet(pattern, replacement);
    expect(name.replace(expressionOf(translated), translated.with)).toBe(
      expected,
    );
  },
);

it.each(['(?<a-b>x)', '[a-z-[aeiou]]', '(', '\\Gx'])(
  'refuses %s',
  (pattern) => {
    expect(() => fromDotNet(pattern, '')).toThrow();
  },
);
