import type { Types } from '@nx-schema/config';
import { generateCode, importSql, type RunningCode } from '@nx-schema/testing';
import { createPlan } from '../plan/create-plan';

const SQL = `
  CREATE DOMAIN email AS text;
  CREATE DOMAIN price AS numeric(9,2);
  CREATE TABLE accounts (id bigserial PRIMARY KEY, email email NOT NULL UNIQUE, balance price, rate numeric, hits bigint,
    born date, seen timestamp, joined timestamptz NOT NULL DEFAULT '2030-01-01 00:00:00.123456Z', visits timestamptz[], flag smallint, settings jsonb);
  CREATE TABLE events (at timestamptz PRIMARY KEY, account_id bigint NOT NULL REFERENCES accounts);
  CREATE TABLE notes (id serial PRIMARY KEY, account_id bigint REFERENCES accounts);
  CREATE FUNCTION next_day(after timestamptz) RETURNS SETOF timestamptz LANGUAGE sql AS $$ SELECT after + interval '1 day' $$;`;

const TYPES: Types = {
  sql: {
    timestamptz: 'Date',
    timestamp: 'Date',
    date: 'Date',
    int8: 'number',
    numeric: 'number',
  },
  domains: {
    email: { type: 'Email', import: './own.js' },
    price: { type: 'Money', import: './own.js', codec: 'money' },
  },
  columns: {
    'accounts.id': 'bigint',
    flag: 'boolean',
    'accounts.settings': { type: 'Setting[]', import: './own.js' },
  },
  brandedKeys: ['accounts', 'notes'],
};

const OWN = `
  export type Email = \`\${string}@\${string}\`;
  export interface Setting { dark: boolean }
  export class Money { readonly cents: number; constructor(cents: number) { this.cents = cents; } }
  export const money = {
    decode: (text: string): Money => new Money(Math.round(Number(text) * 100)),
    encode: ({ cents }: Money): string => (cents / 100).toFixed(2),
  };`;

describe('with overrides', () => {
  let code: ReturnType<typeof generateCode>;
  let running: RunningCode;
  beforeAll(async () => {
    const { model, db } = await importSql(SQL);
    code = generateCode(
      model,
      {
        types: TYPES,
        api: { routines: ['*'] },
        entities: { zod: true },
        objects: { notes: { flat: true } },
      },
      { own: { 'own.ts': OWN } },
    );
    running = code.run(db);
  });
  afterAll(() => running.close());

  it('types every layer by them', () => {
    expect(code.plan.warnings).toEqual([]);
    expect(
      code.typeErrors(`import type { Email, Money, Setting } from './entities/own.js';
        import type * as c from 'client';
        holds<Same<Omit<e.Account, 'id'>, { email: Email; balance: Money | null; rate: number | null; hits: number | null; born: Date | null;
          seen: Date | null; joined: Date; visits: Date[] | null; flag: boolean | null; settings: Setting[] | null }>>();
        holds<Same<e.Event['accountId'], e.AccountId>>();
        holds<Same<e.Database['events']['at'], string>>();
        holds<Same<Pick<c.Account, 'joined' | 'email'>, { joined: string; email: Email }>>();
        export async function use({ notes, accounts }: r.Repositories, note: e.Note, account: e.Account): Promise<bigint> {
          // @ts-expect-error: another table's key
          await notes.findByKey({ id: account.id });
          // @ts-expect-error: no key at all
          await notes.findByKey({ id: 1 });
          await accounts.findMany({ where: { id: account.id, joined: new Date(), hits: { in: [note.id] } } });
          return account.id;
        }`),
    ).toEqual([]);
  });

  it('gives and takes such values', async () => {
    const { accounts, events, notes, routines } = running.repositories;
    const values = {
      email: 'a@b',
      balance: running.modules.entities.customTypes.money.decode('12.34'),
      rate: 1e-7,
      hits: 2 ** 53 - 1,
      born: new Date('2000-02-29T00:00:00Z'),
      seen: new Date('2030-06-01T10:00:00.500Z'),
      joined: new Date(8.64e15),
      visits: [new Date(0)],
      flag: true,
      settings: [{ dark: true }],
    };
    const account = await accounts.create(values);
    expect(account).toEqual({ id: 1n, ...values });
    expect(
      running.modules.entities.accountSchema.safeParse(account).error,
    ).toBeUndefined();
    expect(
      await running.db
        .selectFrom('accounts')
        .select(['balance', 'rate', 'born', 'seen', 'joined', 'flag'])
        .execute(),
    ).toEqual([
      {
        balance: '12.34',
        rate: '0.0000001',
        born: '2000-02-29',
        seen: '2030-06-01T10:00:00.5',
        joined: 'infinity',
        flag: 1,
      },
    ]);
    expect(
      await accounts.count({
        balance: values.balance,
        $or: [{ seen: { in: [values.seen] } }],
        id: { gte: 1n },
      }),
    ).toBe(1);
    await accounts.applyChanges({
      id: 1n,
      events: [{ $state: 'added', at: new Date(5) }],
      notes: [{ $state: 'added' }],
    });
    expect(
      await accounts.findByKey(
        { id: 1n },
        { select: ['id'], include: { events: { where: { at: new Date(5) } } } },
      ),
    ).toEqual({
      id: 1n,
      events: [{ at: new Date(5), accountId: 1n }],
    });
    expect((await notes.flat.findMany())[0].accountSeen).toEqual(values.seen);
    expect(await events.delete({ at: new Date(5) })).toBe(true);
    expect(await routines.nextDay({ after: new Date(0) })).toEqual([
      new Date(86_400_000),
    ]);
    await expect(
      accounts.create({ email: 'b@c', born: '2000-01-01' }),
    ).rejects.toMatchObject({ fault: 'invalid' });
  });

  it('pages and includes by keys that a Date cannot tell apart', async () => {
    const { id } = await running.repositories.accounts.create({ email: 'c@d' });
    await running.db
      .insertInto('events')
      .values(
        [1, 2, 3].map((micro) => ({
          at: `2031-01-01T00:00:00.00000${micro}Z`,
          account_id: String(id),
        })),
      )
      .execute();
    const owners = [];
    for (let cursor; cursor !== null && owners.length < 9;) {
      const page: any = await running.repositories.events.scroll({
        cursor,
        pageSize: 1,
        include: { account: true },
      });
      owners.push(page.items[0].account.id);
      cursor = page.nextCursor;
    }
    expect(owners).toEqual([id, id, id]);
  });

  it('leaves the JSON of the API as it is', async () => {
    const sent = {
      email: 'd@e',
      balance: '1.50',
      hits: '7',
      born: '2001-01-01',
      joined: '2030-01-01T00:00:00Z',
      flag: 1,
    };
    const { body, headers } = await running.request(
      'POST',
      '/api/accounts',
      sent,
    );
    expect(body).toMatchObject({ ...sent, id: expect.stringMatching(/^\d+$/) });
    expect((await running.request('GET', headers.location)).body).toEqual(body);
    expect(
      (
        await running.request(
          'GET',
          '/api/accounts?born=2001-01-01&balance[gt]=1',
        )
      ).body.total,
    ).toBe(1);
    expect(
      (
        await running.request('POST', '/api/accounts', {
          email: 'e@f',
          hits: '9007199254740993',
        })
      ).status,
    ).toBe(400);
    expect(
      await running.client.routines.nextDay({ after: '2030-01-01T00:00:00Z' }),
    ).toEqual(['2030-01-02T00:00:00Z']);
  });

  it('refuses to round a wide integer', async () => {
    await running.db
      .insertInto('accounts')
      .values({ email: 'f@g', hits: '9007199254740993' })
      .execute();
    await expect(
      running.repositories.accounts.findByEmail('f@g'),
    ).rejects.toThrow('A value of the column hits does not fit');
  });
});

it('does not compile a type that would be untrue, and refuses one that cannot be', async () => {
  const { model } = await importSql(SQL);
  const untrue = generateCode(
    model,
    { types: { domains: { price: { type: 'Money', import: './own.js' } } } },
    { entitiesOnly: true, own: { 'own.ts': OWN } },
  );
  expect(untrue.typeErrors()).toEqual([
    expect.stringMatching(/custom-types.ts: .*Narrows<Money, string>/),
  ]);
  expect(() =>
    createPlan(model, { types: { columns: { email: 'Date' } } }),
  ).toThrow('NXS308 public.accounts.email is text, which cannot be a Date.');
  expect(() =>
    createPlan(model, {
      types: { columns: { settings: { type: 'Array<string' } } },
    }),
  ).toThrow('NXS308');
  expect(
    createPlan(model, { types: { sql: { money: 'number' } } }).warnings,
  ).toMatchObject([
    {
      message:
        '"money" under "types.sql" matches nothing. Correct or remove it.',
    },
  ]);
});
