import fc from 'fast-check';
import { splitScript } from './split-script';

const split = (text: string) =>
  [...splitScript(text, 'a.sql')].map((item) =>
    'sql' in item ? item.sql : `\\${item.command}`,
  );

const STATEMENTS = [
  `SELECT ';', 'it''s;', "a;""b"`,
  String.raw`SELECT E'\';', '\'`,
  'SELECT $$;$$, $a$ $$; $a$, a$b$',
  'SELECT /* /* ; */ ; */ 1 -- ;\n + 2',
  'CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)',
  'CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN a THEN t.end END; SELECT 2; END',
  'BEGIN',
  'END',
];

it('finds the same statements however they are joined', () => {
  const gap = fc.constantFrom(';', ';;\n', ' ; -- ;\n', ';/* ; */', ' \\g\n');
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...STATEMENTS), gap)),
      (parts) => {
        expect(split(parts.flat().join(''))).toEqual(
          parts.map(([statement]) => statement),
        );
      },
    ),
    { seed: 1 },
  );
});

it('gives each statement of mangled text the position at which it stands', () => {
  const piece = fc.constantFrom(
    "'",
    '"',
    '$$',
    '/*',
    '*/',
    '--',
    '\n',
    ';',
    '(',
    ')',
    'x ',
    'E',
    'begin atomic ',
    'copy t from stdin',
    '\\.',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 40 }), (text) => {
      for (const item of splitScript(text, 'a.sql')) {
        const rest = text
          .split('\n')
          .slice(item.position.line - 1)
          .join('\n')
          .slice(item.position.column - 1);
        expect(
          rest.startsWith(
            'sql' in item && !rest.startsWith('\\') ? item.sql : '\\',
          ),
        ).toBe(true);
      }
    }),
    { seed: 2, numRuns: 1000 },
  );
});
