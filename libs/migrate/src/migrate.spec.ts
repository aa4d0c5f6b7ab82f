import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { readRuleSets } from '@nx-schema/config';
import { REPO_ROOT, tempFolder, type Files } from '@nx-schema/testing';
import { migrate } from './migrate';

const LIBRARY = `
  export declare class Button { label: string; tone: string; setDisabled(value: boolean): void; isOpen(): boolean; resize(size: number): void; static make(): Button }
  export declare class Card { renderHead(): void; renderBody(): void; show(options: { title: string; body: string }, force?: boolean): void; apply(theme: string, fast: boolean): void }
  export declare namespace helpers { function colour(): string }
  export declare namespace parts { interface Knob { size: number } }
  export declare function open(options: { path: string; mode: string }): void;
  export interface List { count: number }
  export interface FrozenList { readonly count: number }
  export interface Point { x: number; y: number; z: number }`;

function run(
  rules: object[] | Files,
  code: string | Record<string, string>,
  ledger?: string[],
) {
  const files = Array.isArray(rules)
    ? {
        'rules/a.json': {
          library: 'ui',
          rules: rules.map((rule, index) => ({ id: `r${index}`, ...rule })),
        },
      }
    : rules;
  const workspaceRoot = tempFolder({
    'node_modules/ui/index.d.ts': LIBRARY,
    'node_modules/ui/package.json': { name: 'ui' },
    ...files,
  });
  const ruleSets = readRuleSets(join(workspaceRoot, 'rules'), workspaceRoot);
  const once = (texts: Record<string, string>, known: string[] = []) =>
    migrate({
      workspaceRoot,
      ruleSets,
      files: new Map(Object.entries(texts)),
      ledger: new Set(known),
    });
  const given = typeof code === 'string' ? { 'a.ts': code } : code;
  const { files: changed, left, applied, warnings } = once(given, ledger);
  const texts = { ...given, ...Object.fromEntries(changed) };
  // Every case also holds that a second run changes nothing.
  expect([...once(texts, [...(ledger ?? []), ...applied]).files]).toEqual([]);
  return {
    text: texts['a.ts'],
    texts,
    applied,
    warnings,
    left: left.map(({ position, message }) => `${position.line}: ${message}`),
  };
}

it("applies each kind in a file of WrapGod's", () => {
  const rules = [
    { kind: 'renameType', oldName: 'Ui.OldButton', newName: 'Ui.Button' },
    {
      kind: 'renameMember',
      confidence: 'verified',
      typeName: 'Ui.Button',
      oldMemberName: 'colour',
      newMemberName: 'tone',
    },
    {
      kind: 'renameNamespace',
      oldNamespace: 'Ui.widgets',
      newNamespace: 'Ui.parts',
    },
    {
      kind: 'changeParameter',
      typeName: 'Ui.Button',
      methodName: 'resize',
      oldParameterName: 's',
      newParameterName: 'size',
      oldParameterType: 'string',
      newParameterType: 'number',
    },
    {
      kind: 'removeMember',
      typeName: 'Ui.Button',
      memberName: 'legacy',
      note: 'Use label.',
    },
    { kind: 'removeMember', typeName: 'Ui.Button', memberName: '.ctor' },
    {
      kind: 'addRequiredParameter',
      typeName: 'Ui.Card',
      methodName: 'apply',
      parameterName: 'theme',
      parameterType: 'string',
      position: 0,
    },
    {
      kind: 'changeTypeReference',
      oldType: 'Ui.List`1',
      newType: 'Ui.FrozenList`1',
    },
    {
      kind: 'splitMethod',
      typeName: 'Ui.Card',
      oldMethodName: 'render',
      newMethodNames: ['renderHead', 'renderBody'],
    },
    {
      kind: 'extractParameterObject',
      typeName: 'Ui.Card',
      methodName: 'show',
      parameterObjectType: 'Ui.Options',
      extractedParameters: ['title', 'body'],
    },
    {
      kind: 'propertyToMethod',
      typeName: 'Ui.Button',
      oldPropertyName: 'disabled',
      newMethodName: 'setDisabled',
    },
    {
      kind: 'propertyToMethod',
      typeName: 'Ui.Button',
      oldPropertyName: 'open',
      newMethodName: 'isOpen',
    },
    {
      kind: 'moveMember',
      oldTypeName: 'Ui.utilities',
      newTypeName: 'Ui.helpers',
      memberName: 'colour',
    },
  ].map((rule, index) => ({ id: `r${index}`, ...rule }));
  const file = `// From the vendor\n${JSON.stringify({ schema: 'wrapgod-migration/1.0', library: 'Ui', from: '6', to: '7', lastEdited: null, rules })}`;
  const { text, left } = run(
    { 'rules/7.json': file, 'node_modules/Ui/index.d.ts': LIBRARY },
    `import { Card, OldButton, utilities, type List, type widgets } from 'Ui';
export function use(card: Card, list: List, knob: widgets.Knob, title: string) {
  const button = OldButton.make();
  button.colour = utilities.colour();
  button.disabled = !button.open;
  card.render();
  card.show(title, 'text', true);
  button.resize(1);
  button.resize('wide');
  card.apply(true);
  const done = card.render();
  return [button.legacy, button.disabled, new OldButton()];
}`,
  );
  expect(text)
    .toBe(`import { Card, Button, helpers, type FrozenList, type parts } from 'Ui';
export function use(card: Card, list: FrozenList, knob: parts.Knob, title: string) {
  const button = Button.make();
  button.tone = helpers.colour();
  button.setDisabled(!button.isOpen());
  card.renderHead();
  card.renderBody();
  card.show({ title, body: 'text' }, true);
  button.resize(1);
  button.resize('wide');
  card.apply(true);
  const done = card.render();
  return [button.legacy, button.disabled, new Button()];
}`);
  expect(left).toEqual([
    '10: Button.resize has changed. "size" has to be number now.',
    '11: Card.apply has changed. It needs a value for "theme".',
    '12: Card.render is now renderHead and renderBody. Only a call whose result is not used can be split.',
    '13: Button.legacy is gone. Use label.',
    '13: Button.disabled is now Button.setDisabled. setDisabled does not give the value.',
    '13: This constructor of Button is gone.',
  ]);
});

it('passes a value for a new parameter, by position or by name', () => {
  expect(
    run(
      [
        {
          kind: 'addRequiredParameter',
          typeName: 'Card',
          methodName: 'apply',
          parameterName: 'theme',
          value: "'light'",
        },
        {
          kind: 'addRequiredParameter',
          typeName: '',
          methodName: 'open',
          parameterName: 'mode',
          value: "'r'",
        },
        {
          kind: 'changeParameter',
          typeName: '',
          methodName: 'open',
          oldParameterName: 'file',
          newParameterName: 'path',
        },
      ],
      "import { Card, open } from 'ui';\nnew Card().apply(true);\nnew Card().apply('dark', false);\nopen({ file: 'a' });",
    ).text,
  ).toBe(
    "import { Card, open } from 'ui';\nnew Card().apply('light', true);\nnew Card().apply('dark', false);\nopen({ path: 'a', mode: 'r' });",
  );
});

const member = (from: string, to: string, more = {}) => ({
  kind: 'renameMember',
  typeName: 'Point',
  oldMemberName: from,
  newMemberName: to,
  ...more,
});
const reading = (names: string) =>
  `import type { Point } from 'ui';\nexport const read = (p: Point) => [${names}];`;

it('gets swaps and chains right', () => {
  expect(
    run([member('x', 'y'), member('y', 'x')], reading('p.x, p.y, p.z')).text,
  ).toBe(reading('p.y, p.x, p.z'));
  expect(
    run([member('x', 'y'), member('w', 'x')], reading('p.w, p.x')).text,
  ).toBe(reading('p.x, p.y'));
});

it('takes code of any age through a folder of rules, in the order of their versions', () => {
  const set = (from: string, to: string, ...rules: object[]) => ({
    library: 'ui',
    from,
    to,
    rules: rules.map((rule, index) => ({ id: `r${index}`, ...rule })),
  });
  const folder = {
    'rules/b.json': set('1', '2', { ...member('a', 'b'), typeName: 'Dot' }),
    'rules/a.json': set(
      '2',
      '3',
      { kind: 'renameType', oldName: 'Dot', newName: 'Point' },
      member('b', 'x'),
    ),
    'rules/c.json': set('3', '4', member('x', 'y'), member('y', 'x')),
  };
  const { texts, applied } = run(folder, {
    'a.ts': reading('p.a').replaceAll('Point', 'Dot'),
    'b.ts': reading('p.b, p.y'),
  });
  expect(texts).toEqual({
    'a.ts': reading('p.y'),
    'b.ts': reading('p.y, p.x'),
  });
  // Code from an old branch still gets the renames that it can show it lacks.
  expect(run(folder, reading('p.a, p.x'), applied).text).toBe(
    reading('p.y, p.x'),
  );
});

it('reports a manual rule and changes nothing', () => {
  const code = reading('p.a, ({ a: 1 }).a');
  expect(
    run(
      [member('a', 'x', { confidence: 'manual', note: 'Check the unit.' })],
      code,
    ),
  ).toMatchObject({
    text: code,
    left: ['2: Point.a is now Point.x. Check the unit.'],
  });
});

it('lists what it cannot rewrite safely', () => {
  const code = `import type { Point } from 'ui';
const own = (p: { a: number }) => p.a;
export const cast = (p: Point) => (p as any).a;
export const either = (p: Point | { a: string }) => p.a;
export const passed = (p: Point) => own(p);
export const twice: Partial<Point> = { a: 1, x: 2 };`;
  const { text, left } = run([member('a', 'x')], code);
  expect(text).toBe(code);
  expect(left).toEqual([
    '3: Point.a is now Point.x. A cast hides its type.',
    '4: Point.a is now Point.x. This is also of a type that keeps "a".',
    expect.stringMatching(/^5: .*does not compile: Property 'a' is missing/),
    '6: Point.a is now Point.x. This object has "x" already.',
  ]);
});

it.each([
  [
    "import { Dot as D } from 'ui';\nlet a: D;",
    "import { Point as D } from 'ui';\nlet a: D;",
  ],
  [
    "import { Dot } from 'ui';\ninterface Point {}\nlet a: Dot;",
    "import { Point as Dot } from 'ui';\ninterface Point {}\nlet a: Dot;",
  ],
  [
    "import { Dot, Point } from 'ui';\nlet a: Dot | Point;",
    "import { Point } from 'ui';\nlet a: Point | Point;",
  ],
  [
    "import { Point } from 'ui';\nimport { Dot } from 'ui';\nlet a: Dot;",
    "import { Point } from 'ui';\nlet a: Point;",
  ],
  [
    "import { Dot } from 'ui';\nexport { Dot };\nfunction f<Dot>(a: Dot) {}",
    "import { Point } from 'ui';\nexport { Point as Dot };\nfunction f<Dot>(a: Dot) {}",
  ],
  [
    "import { Push } from 'ui';\nexport const all = { Push };",
    "import { Button } from 'ui';\nexport const all = { Push: Button };",
  ],
  [
    "import { Knob } from 'ui';\nconst parts = 1;\nlet a: Knob;",
    "import { parts as parts_ } from 'ui';\nconst parts = 1;\nlet a: parts_.Knob;",
  ],
  [
    "import { old } from 'ui';\nlet a: old.List;",
    "import { List } from 'ui';\nlet a: List;",
  ],
  [
    "export { Dot, Knob } from 'ui';",
    "export { Point } from 'ui';\nexport type Knob = import('ui').parts.Knob;",
  ],
  [
    "import { Dot } from './other';\nlet a: Dot;",
    "import { Dot } from './other';\nlet a: Dot;",
  ],
])('rewrites the import in %j', (code, expected) => {
  const rules = [
    { kind: 'renameType', oldName: 'Dot', newName: 'Point' },
    { kind: 'renameType', oldName: 'Push', newName: 'Button' },
    { kind: 'renameType', oldName: 'Knob', newName: 'parts.Knob' },
    { kind: 'renameNamespace', oldNamespace: 'old', newNamespace: '' },
  ];
  expect(
    run(rules, { 'a.ts': code, 'other.ts': 'export interface Dot {}' }).text,
  ).toBe(expected);
});

it('swaps two types', () => {
  const rules = [
    { kind: 'renameType', oldName: 'List', newName: 'Point' },
    { kind: 'renameType', oldName: 'Point', newName: 'List' },
  ];
  const { texts } = run(rules, {
    'a.ts': "import { List, Point } from 'ui';\nlet a: [List, Point];",
    'b.ts': "import { List as L } from 'ui';\nlet a: L;",
  });
  expect(texts).toEqual({
    'a.ts': "import { Point, List } from 'ui';\nlet a: [Point, List];",
    'b.ts': "import { Point as L } from 'ui';\nlet a: L;",
  });
});

it('names the fault in a rule', () => {
  expect(() => run([{ kind: 'renameType', oldName: 'A' }], '')).toThrow(
    'The key "rules.0.newName" is missing.',
  );
  expect(() => run([member('a', 'x', { module: 'gone' })], '')).toThrow(
    'The rules are about "gone", whose types cannot be found.',
  );
  expect(run([member('a', 'nothing')], reading('p.a')).warnings).toMatchObject([
    { message: expect.stringContaining('ui has no Point.nothing') },
  ]);
});

it('follows a literal through map, push and the helpers of Object', () => {
  const code = (key: string) => `import type { Point } from 'ui';
declare function save(points: Partial<Point>[]): void;
save([1].map((n) => ({ y: n, ${key}: n })));
save([1].map((n) => { return { y: n, ${key}: n }; }));
const rows = []; rows.push({ y: 1, ${key}: 1 }); save(rows);
const frozen = Object.freeze({ y: 1, ${key}: 1 }); save([frozen]);
export const patch = (p: Point) => Object.assign(p, { ${key}: 1 });
export const own = [1].map((n) => ({ a: n }));`;
  expect(run([member('a', 'x')], code('a')).text).toBe(code('x'));
});

it('lists a property that a type or a constructor still names', () => {
  const code = `import type { Button, Point } from 'ui';
declare const b: Button;
export type Open = typeof b.open;
export class Own implements Point { z = 0; constructor(public a: number, public b: number) {} }`;
  const { text, left } = run(
    [
      member('a', 'x'),
      member('b', 'y'),
      {
        kind: 'propertyToMethod',
        typeName: 'Button',
        oldPropertyName: 'open',
        newMethodName: 'isOpen',
      },
    ],
    code,
  );
  expect(text).toBe(code);
  expect(left).toEqual([
    expect.stringMatching(/^3: .*A type cannot call it/),
    expect.stringMatching(/^4: .*does not compile/),
  ]);
});

it.each([
  [
    'a swap that stands',
    [
      ['x', 'y'],
      ['y', 'x'],
    ],
    [
      ['x', 'y'],
      ['y', 'x'],
      ['a', 'z'],
    ],
    'p.y, p.x, p.a',
    'p.y, p.x, p.z',
  ],
  [
    'a swap that is taken back',
    [
      ['x', 'y'],
      ['y', 'x'],
    ],
    [],
    'p.y, p.x',
    'p.x, p.y',
  ],
  ['a second rename', [['a', 'b']], [['a', 'x']], 'p.b, p.a', 'p.x, p.x'],
  [
    'a name that is used again',
    [['x', 'b']],
    [['x', 'y']],
    'p.b, p.x',
    'p.y, p.x',
  ],
])(
  'goes on from where earlier rules of the same base left the code: %s',
  (_name, earlier, later, code, expected) => {
    const rulesOf = (pairs: string[][], prefix: string): any[] =>
      pairs.map(([from, to], index) => ({
        id: prefix + index,
        module: 'ui',
        confidence: 'auto',
        ...member(from!, to!),
      }));
    const once = (text: string, rules: any[]) =>
      migrate({
        workspaceRoot: tempFolder({ 'node_modules/ui/index.d.ts': LIBRARY }),
        ruleSets: [{ rules: rulesOf(later, 'new') }],
        files: new Map([['a.ts', text]]),
        followed: { base: 'db@1', rules },
      });
    const { files, renames } = once(reading(code), rulesOf(earlier, 'old'));
    expect(files.get('a.ts')).toBe(reading(expected));
    expect(once(reading(expected), renames).files.size).toBe(0);
  },
);

it("tells Kysely's aliases and joined columns from the column that is renamed", () => {
  const code = (name: string) => `import type { Kysely } from 'kysely';
import type { Point } from 'ui';
declare const db: Kysely<{ points: Point; others: { id: number; a: number } }>;
db.selectFrom('points').select((eb) => eb.fn.sum('${name}').as('a')).orderBy('a');
const joined = () => db.selectFrom('points').innerJoin('others', 'others.id', 'points.y');
export async function read() {
  const other = await joined().selectAll('points').select('others.a').executeTakeFirstOrThrow();
  const own = await joined().select('points.${name}').executeTakeFirstOrThrow();
  return [other.a, own.${name}];
}`;
  expect(withKysely(code('a')).files.get('a.ts')).toBe(code('x'));
});

it("lists a use of a subquery's column, which it cannot rewrite", () => {
  const result = withKysely(`import type { Kysely } from 'kysely';
import type { Point } from 'ui';
declare const db: Kysely<{ points: Point }>;
db.selectFrom(db.selectFrom('points').select('a').as('sub'))
  .select('sub.a');`);
  expect(result.left.map(({ position }) => position.line)).toEqual([5]);
});

function withKysely(code: string) {
  const workspaceRoot = tempFolder({ 'node_modules/ui/index.d.ts': LIBRARY });
  symlinkSync(
    join(REPO_ROOT, 'node_modules/kysely'),
    join(workspaceRoot, 'node_modules/kysely'),
    'junction',
  );
  const rule: any = {
    id: 'a',
    module: 'ui',
    confidence: 'auto',
    ...member('a', 'x'),
  };
  return migrate({
    workspaceRoot,
    ruleSets: [{ rules: [rule] }],
    files: new Map([['a.ts', code]]),
  });
}
