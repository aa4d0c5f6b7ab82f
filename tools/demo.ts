// `npm start`: builds the example shop's API, and sends it a few requests.
import { spawnSync } from 'node:child_process';
import { startApi, type RunningApi } from './start-api';

const NX = require.resolve('nx/bin/nx.js');

function step(title: string): void {
  console.log(`\n== ${title}\n`);
}

async function show(
  api: RunningApi,
  expected: number,
  method: string,
  path: string,
  body?: object,
  token?: string,
): Promise<void> {
  const response = await api.request(method, path, body, token);
  console.log(
    `${method} ${path}${body ? ` ${JSON.stringify(body)}` : ''}${token === '' ? ' (no token)' : ''}`,
  );
  console.log(`  ${response.status} ${await response.text()}\n`);
  if (response.status !== expected)
    throw new Error(`The answer should have been ${expected}.`);
}

async function main(): Promise<void> {
  step(
    'Analysing the example databases, then generating and checking their projects',
  );
  const build = spawnSync(
    process.execPath,
    [NX, 'run-many', '--targets=typecheck,build', '--output-style=static'],
    { stdio: 'inherit' },
  );
  if (build.status !== 0) throw new Error('The build failed.');

  step("Serving the shop's API on embedded PostgreSQL");
  const api = await startApi(
    [NX, 'run', 'db-api:serve'],
    process.cwd(),
    process.env,
  );
  try {
    const customer = {
      email: 'new@example.com',
      firstName: 'New',
      lastName: 'Customer',
    };
    await show(api, 200, 'GET', '/api/sales/order-totals?status=shipped');
    await show(api, 200, 'GET', '/api/sales/order-lines/1/2');
    await show(api, 201, 'POST', '/api/customers', customer);
    await show(api, 200, 'PATCH', '/api/customers/3', { tier: 'gold' });
    await show(api, 400, 'PATCH', '/api/customers/3', { tier: 'platinum' });
    await show(api, 409, 'POST', '/api/customers', customer);
    await show(api, 401, 'GET', '/api/customers', undefined, '');
  } finally {
    await api.stop();
  }

  step('What to try next');
  console.log(`Read the generated code     apps/db-entities/src/generated/public/customer.ts
Add a column, and rebuild   edit apps/db/sql/customers.sql, then: npx nx run-many -t typecheck
Keep the API running        npx nx serve db-api
See SQL Server's side       apps/staff, and apps/staff-entities/src/generated
Use it on your own schema   README.md`);
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
