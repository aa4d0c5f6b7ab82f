import { join } from 'node:path';
import { startOf } from '@nx-schema/model';
import { importSql, MSSQL, tempFolder } from '@nx-schema/testing';
import { encode } from 'iconv-lite';
import { decodeText } from './decode-text';
import { loadConfig } from './load-config';
import { readSnapshot } from './resolve-source';

it('keeps UTF-8 in which one word is Windows-1252', () => {
  expect(
    decodeText(
      Buffer.concat([
        Buffer.from('Maß größer '),
        encode('café', 'windows-1252'),
      ]),
    ),
  ).toBe('Maß größer café');
});

it('warns where another code page reaches the model, and not for a comment', async () => {
  const warningsOf = async (sql: string, page: string) =>
    (await importSql({ 'a.sql': encode(sql, page) }, MSSQL)).warnings;
  expect(
    await warningsOf('CREATE TABLE [Товары] (id int)', 'windows-1251'),
  ).toEqual([expect.stringMatching(/a.sql:1:1.*Save the files as UTF-8/)]);
  expect(
    await warningsOf(
      '/* Товары */ SELECT 1; CREATE TABLE goods (id int)',
      'windows-1251',
    ),
  ).toEqual([]);
  expect(
    await warningsOf('CREATE TABLE [Größe] (id int)', 'windows-1252'),
  ).toEqual([]);
});

it('refuses a config or a snapshot in another code page, whose names would be misread', () => {
  const folder = tempFolder({
    'names.json': encode(
      '{ "naming": { "tables": { "Товары": "Good" } } }',
      'windows-1251',
    ),
  });
  const path = join(folder, 'names.json');
  expect(() => loadConfig(path)).toThrow(/names.json is in a code page/);
  expect(() => readSnapshot(path, startOf('a'))).toThrow(
    /names.json is in a code page/,
  );
});
