import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { generateCode, importSql, type RunningCode } from '@nx-schema/testing';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { startChromium } from './chromium';

const MARKUP = '</script><img src=x onerror="document.title=1">';

let browser: Browser;
let site: Server;
let api: RunningCode;
let address: string;
let origin: string;

beforeAll(async () => {
  const { model, db } = await importSql(`
    CREATE TABLE teas (id serial PRIMARY KEY, name varchar(40) NOT NULL UNIQUE, photo bytea, version int NOT NULL DEFAULT 1);
    COMMENT ON TABLE teas IS '${MARKUP}'; COMMENT ON COLUMN teas.name IS '${MARKUP}';
    CREATE TABLE cups (id int PRIMARY KEY)`);
  const code = generateCode(model, {
    columns: { concurrencyToken: 'version' },
  });
  const [script] = buildSync({
    entryPoints: [join(code.folder, 'client/generated/index.ts')],
    bundle: true,
    platform: 'browser',
    globalName: 'client',
    write: false,
  }).outputFiles;
  site = createServer((_request, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end(`<script>${script!.text}</script>`),
  ).listen(0, '127.0.0.1');
  await once(site, 'listening');
  origin = `http://127.0.0.1:${(site.address() as AddressInfo).port}`;
  api = code.run(db, { app: { origins: [origin] } });
  address = await api.app.listen({ port: 0, host: '127.0.0.1' });
  browser = await startChromium();
});
afterAll(async () => {
  await browser.close();
  await api.close();
  site.close();
});

it('runs the client on a page of another origin', async () => {
  const page = await browser.newPage();
  await page.goto(origin);
  const results = await page.evaluate(`(async () => {
    const { teas } = client.createClient({ baseUrl: '${address}', token: 'secret' });
    const statusOf = (work) => work.catch((error) => error instanceof client.ApiError && error.status);
    const made = await teas.create({ name: "50% o'olong", photo: new Uint8Array([0, 255]) });
    const changed = await teas.update(made, { name: made.name + '!' });
    const { items } = await teas.list({ where: { name: { startsWith: '50%' } } });
    return [
      [...items[0].photo],
      items[0].name,
      await statusOf(teas.delete(made)),
      await statusOf(client.createClient({ baseUrl: '${address}' }).teas.list()),
      await teas.delete(changed).then(() => teas.get(made)),
    ];
  })()`);
  expect(results).toEqual([[0, 255], "50% o'olong!", 412, 401, undefined]);
});

it('shows the routes at /docs once it has the token, and tries one, with no other host', async () => {
  const page = await browser.newPage();
  const [hosts, faults] = [new Set<string>(), [] as string[]];
  page.on('request', (request) => hosts.add(new URL(request.url()).origin));
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on(
    'console',
    (message) =>
      message.type() === 'error' &&
      !message.text().includes('401') &&
      faults.push(message.text()),
  );

  await page.goto(`${address}/docs`);
  await page.getByText('Enter the API token').waitFor();
  await page.getByLabel('API token').fill('secret');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'Cup' }).waitFor();
  await page.getByLabel('Search').fill('teas');
  expect(
    await page.getByRole('heading', { level: 2 }).allTextContents(),
  ).toEqual(['Tea']);

  await page
    .locator('section:visible summary', { hasText: 'Create a row' })
    .click();
  await page.getByLabel('Body').fill('{ "name": "Assam" }');
  await page.getByRole('button', { name: 'Send' }).click();
  await page.getByText('201 Created').waitFor();
  expect(await api.repositories.teas.count({ name: 'Assam' })).toBe(1);
  expect([
    await page.getByText(MARKUP).count(),
    await page.locator('img').count(),
  ]).toEqual([3, 0]);
  expect([[...hosts], faults]).toEqual([[address], []]);
});
