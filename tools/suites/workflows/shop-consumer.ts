// Two projects that use a shop's generated code in every way that a rename has to follow.

export const SCHEMA = `
  CREATE TYPE status AS ENUM ('open', 'paid');
  CREATE TABLE customers (id serial PRIMARY KEY, first_name text NOT NULL, last_name text NOT NULL, email text UNIQUE);
  CREATE TABLE staff (id serial PRIMARY KEY, first_name text NOT NULL, last_name text NOT NULL, email text);
  CREATE TABLE orders (id serial PRIMARY KEY, customer_id int NOT NULL REFERENCES customers, status status NOT NULL DEFAULT 'open', total int NOT NULL);
  CREATE FUNCTION total_for(who int) RETURNS int LANGUAGE sql AS 'SELECT who * 10';
  INSERT INTO customers VALUES (101, 'Ann', 'Zed', 'ann@x'), (102, 'Bob', 'Young', 'email');
  INSERT INTO staff VALUES (1, 'Sam', 'Stone', 'sam@x');
  INSERT INTO orders VALUES (7, 101, 'open', 5);`;

export const CHANGE = `
  ALTER TABLE customers RENAME TO clients;
  ALTER TABLE clients RENAME first_name TO swapping;
  ALTER TABLE clients RENAME last_name TO first_name;
  ALTER TABLE clients RENAME swapping TO last_name;
  ALTER TABLE clients RENAME COLUMN email TO mail_address;
  CREATE SCHEMA sales;
  ALTER TABLE orders SET SCHEMA sales;
  ALTER TABLE sales.orders RENAME customer_id TO client_id;
  ALTER TYPE status RENAME VALUE 'open' TO 'pending';
  DROP FUNCTION total_for;
  CREATE FUNCTION spend_of(client int) RETURNS int LANGUAGE sql AS 'SELECT client * 10';`;

const BARREL = `export type { Customer, Order } from '@acme/db-entities';
export { customerColumnNames as columns } from '@acme/db-entities';
export * from './forms.js';
export * from './card.js';
`;

/** Each form gives the first name, or else the value in its comment. */
const FORMS = `import type { Customer, CustomerUpdate, NewCustomer, Order, Staff, Status } from '@acme/db-entities';
import * as entities from '@acme/db-entities';
import type { Repositories } from '@acme/db-repositories';

type Named = Pick<Customer, 'firstName' | 'id'>;
type Rest = Omit<Customer, "lastName" | "email">;
interface Vip extends Customer { perk?: string }
class Guest implements Pick<Customer, 'firstName'> {
  firstName = 'Ann';
  get shown(): string { return this.firstName; }
}
function pluck<Row, Key extends keyof Row>(rows: Row[], key: Key): Row[Key][] { return rows.map((row) => row[key]); }
const isOpen = (status: Status): boolean => status === 'open';

export const plain: Record<string, (customer: Customer) => unknown> = {
  access: (customer) => customer.firstName,
  optionalChain: (customer) => [customer][0]?.firstName,
  elementAccess: (customer) => customer["firstName"],
  destructuring: (customer) => { const { firstName } = customer; return firstName; },
  renamedBinding: ({ firstName: given = '' }) => given,
  assignmentPattern: (customer) => { let firstName; ({ firstName } = customer); return firstName; },
  rest: (customer) => { const { lastName, ...others } = customer; return lastName === 'Zed' && others.firstName; },
  picked: (customer) => { const named: Named = customer; return named.firstName; },
  omitted: (customer) => { const rest: Rest = customer; return rest.firstName; },
  indexedType: (customer) => { const email: Customer['email'] = customer.email; return email === 'ann@x' && 'Ann'; },
  keyOf: (customer) => { const key: keyof Customer = 'firstName'; return customer[key]; },
  keyInConstant: (customer) => { const key = 'firstName'; return customer[key]; },
  genericKey: (customer) => pluck([customer], 'firstName')[0],
  inOperator: (customer) => 'email' in customer && customer.firstName,
  extended: (customer) => { const vip: Vip = { ...customer, perk: 'tea' }; return vip.firstName; },
  spreadCopy: (customer) => { const copy = { ...customer, lastName: 'other' }; return copy.lastName === 'other' && copy.firstName; },
  satisfied: () => { const changes = { firstName: 'Ann' } satisfies CustomerUpdate; return changes.firstName; },
  implemented: (customer) => { const guest: Pick<Customer, 'firstName'> = new Guest(); return guest.firstName === customer.firstName && new Guest().shown; },
  record: (customer) => { const labels: Partial<Record<keyof Customer, string>> = { firstName: 'x' }; return customer[Object.keys(labels)[0] as 'id']; },
  namespaceImport: (customer: entities.Customer) => entities.customerColumnNames.email.includes('mail') && customer.firstName,
  importType: (customer: import('@acme/db-entities').Customer) => customer.firstName,
  templateLiteral: (customer) => \`\${customer.firstName}\`,
};

export const stored: Record<string, (repositories: Repositories) => Promise<unknown>> = {
  filter: async ({ customers }) => (await customers.findMany({ where: { lastName: 'Zed' } }))[0]?.firstName,
  operators: async (r) => (await r.customers.list({ where: { $or: [{ email: { startsWith: 'ann' } }] } })).items[0]?.firstName,
  sorting: async (r) => (await r.customers.findMany({ orderBy: { lastName: 'desc' }, where: { id: { gt: 100 } } }))[0]?.firstName,
  selection: async (r) => (await r.customers.findByKey({ id: 101 }, { select: ['firstName', 'email'] }))?.firstName,
  include: async (r) => (await r.orders.findByKey({ id: 7 }, { include: { customer: { select: ['firstName'] } } }))?.customer.firstName,
  nestedFilter: async (r) => {
    const customer = await r.customers.findByKey({ id: 101 }, { include: { orders: { where: { customerId: 101, status: 'open' } } } });
    const order: Order | undefined = customer?.orders[0];
    return order?.customerId === 101 && isOpen(order.status) && customer?.firstName;
  },
  movedBinding: async ({ orders, customers }) => (await customers.findByKey({ id: (await orders.findMany())[0]?.customerId ?? 0 }))?.firstName,
  finder: async (r) => (await r.customers.findByEmail('ann@x'))?.firstName,
  shorthand: async (r) => { const firstName = 'Ann', lastName = 'Zed'; await r.customers.update({ id: 101 }, { firstName, lastName }); return 'Ann'; },
  typedLiteral: async (r) => { const row: NewCustomer = { 'firstName': 'Ann', lastName: 'New' }; return (await r.customers.create(row)).firstName; },
  untypedLiteral: async (r) => { const changes = { firstName: 'Ann', email: 'ann@x' }; await r.customers.update({ id: 101 }, changes); return changes.firstName; },
  upsertBy: async (r) => (await r.customers.upsert({ firstName: 'Ann', lastName: 'Zed', email: 'ann@x' }, { by: ['email'] })).firstName,
  graph: async (r) => (await r.orders.applyChanges({ $state: 'added', total: 1, customer: { $state: 'added', firstName: 'Ann', lastName: 'G' } }))?.customer?.firstName,
  transaction: (r) => r.transaction(async (inner) => (await inner.customers.count({ firstName: 'Bob' })) === 1 && 'Ann'),
  routine: async (r) => (await r.routines.totalFor({ who: 4 })) === 40 && 'Ann',
};

// These only look alike:   customers, firstName, email
export function lookAlikes(staff: Staff) {
  const own = { firstName: 'x',   lastName: 'y', email: 'customers' };
  const { lastName } = staff;
  return [own.firstName, own.email, staff.firstName, staff['email'], lastName, 'firstName', 'open'];
}
`;

const CARD = `import type { Customer } from '@acme/db-entities';

const h = (component: (props: never) => string, props: never): string => component(props);
const Card = ({ firstName }: Pick<Customer, 'firstName' | 'email'>): string => firstName;
export const card = (customer: Customer): unknown => <Card firstName={customer.firstName} email={customer.email} />;
`;

const QUERIES = `import type { Database } from '@acme/db-entities';\r
import type { Kysely } from 'kysely';\r
\r
const everyone = (db: Kysely<Database>) => db.selectFrom('customers').selectAll().orderBy('id').where('id', '>', 100).execute();\r
\r
export const queries: Record<string, (db: Kysely<Database>) => Promise<unknown>> = {\r
  columns: async (db) => (await db.selectFrom('customers').select(['first_name', 'email']).where('last_name', '=', 'Zed').executeTakeFirstOrThrow()).first_name,\r
  qualified: async (db) => (await db.selectFrom('customers').select('customers.first_name as name').where('customers.email', '=', 'ann@x').execute())[0]?.name,\r
  joined: async (db) => {\r
    const rows = await db.selectFrom('orders as o').innerJoin('customers as c', 'c.id', 'o.customer_id').innerJoin('staff', (join) => join.onTrue())\r
      .select(['c.first_name', 'staff.last_name as boss']).where((eb) => eb('o.status', '=', 'open')).where('o.id', '=', 7).execute();\r
    return rows.map(({ first_name, boss }) => boss === 'Stone' && first_name)[0];\r
  },\r
  wholeRows: async (db) => { for (const row of await everyone(db)) return row.first_name; return ''; },\r
  valueLikeAColumn: async (db) => (await db.selectFrom('customers').select('id').where('email', '=', 'email').execute()).length === 1 && 'Ann',\r
  inserted: async (db) => (await db.insertInto('customers').values({ first_name: 'Ann', last_name: 'K' }).returning('first_name').executeTakeFirstOrThrow()).first_name,\r
  updated: async (db) => { await db.updateTable('customers').set({ first_name: 'Ann' }).where('id', '=', 101).execute(); return 'Ann'; },\r
  otherTable: async (db) => (await db.selectFrom('staff').select('first_name').execute())[0]?.first_name === 'Sam' && 'Ann',\r
};\r
`;

const MAIN = `\uFEFFimport assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { PGlite } from '@electric-sql/pglite';
import { createPgConfig } from '@electric-sql/pglite/node-postgres';
import { connect, createRepositories } from '@acme/db-repositories';
import { card, columns, plain, stored, type Customer, type Order } from '@acme/shop';
import { queries } from './queries.js';

async function main(): Promise<void> {
  const engine = await PGlite.create();
  for (const file of readdirSync('apps/db/sql').sort()) await engine.exec(readFileSync(\`apps/db/sql/\${file}\`, 'utf8'));
  const db = connect({ ...createPgConfig(engine), max: 1 });
  const repositories = createRepositories(db);
  const ann = (await repositories.customers.findByKey({ id: 101 })) as Customer;
  const orders: Order[] = await repositories.orders.findMany();
  const results: Record<string, unknown> = { tsx: card(ann), reExport: orders[0]?.customerId === 101 && columns.id === 'id' && ann.firstName };
  for (const [name, form] of Object.entries(plain)) results[name] = form(ann);
  for (const [name, form] of Object.entries(stored)) results[name] = await form(repositories);
  for (const [name, form] of Object.entries(queries)) results[name] = await form(db);
  assert.deepEqual(Object.entries(results).filter(([, value]) => value !== 'Ann'), []);
  assert.deepEqual((await engine.query('SELECT * FROM ' + process.argv[2] + ' WHERE id = 101', [], { rowMode: 'array' })).rows, [[101, 'Ann', 'Zed', 'ann@x']]);
  console.log(\`\${Object.keys(results).length} forms work\`);
  await db.destroy();
  await engine.close();
}

void main();
`;

export const CONSUMER = {
  'libs/shop/project.json': { name: 'shop' },
  'libs/shop/src/index.ts': BARREL,
  'libs/shop/src/forms.ts': FORMS,
  'libs/shop/src/card.tsx': CARD,
  'libs/shop/src/jsx.d.ts': 'declare namespace JSX { type Element = string }\n',
  'apps/till/project.json': { name: 'till' },
  'apps/till/src/queries.ts': QUERIES,
  'apps/till/src/main.ts': MAIN,
  'tsconfig.json': {
    extends: './tsconfig.base.json',
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: 'es2022',
      module: 'preserve',
      jsx: 'react',
      jsxFactory: 'h',
      types: ['node'],
    },
    include: ['apps/till', 'libs/shop'],
  },
};
