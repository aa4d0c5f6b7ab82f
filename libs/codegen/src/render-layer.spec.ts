import { generateCode, importExample, importSql } from '@nx-schema/testing';
import fc from 'fast-check';
import { format } from 'prettier';

it('emits the example as Prettier would', async () => {
  const { model } = await importExample();
  for (const content of Object.values(generateCode(model).files)) {
    expect(content).toBe(
      await format(content, { filepath: 'any.ts', singleQuote: true }),
    );
  }
});

it('compiles when there is nothing to generate', async () => {
  expect(generateCode((await importSql('')).model).typeErrors()).toEqual([]);
});

it('compiles and runs whatever the names, labels and comments', async () => {
  const pieces = [
    ...[
      '"',
      "'",
      '`',
      '${',
      '\\',
      '*/',
      '/*',
      '\n',
      '\u2028',
      '../',
      '.',
      ' as ',
      ':',
      '*',
      '%',
      '?',
      '$1',
      '-',
      '_',
      '1',
      'é',
      '顾',
      '😀',
      'ß',
      'İ',
    ],
    ...[
      'a',
      'A',
      's',
      'new',
      'update',
      'index',
      'enums',
      'class',
      'db',
      'app',
      'repositories',
      'repository',
      'resource',
      'columns',
      'record',
    ],
    ...[
      '__proto__',
      'toString',
      'then',
      'transaction',
      'Database',
      'kysely',
      'read',
      'page',
      'orderBy',
      'string',
      'type',
      'connection',
    ],
  ];
  const text = fc.string({
    unit: fc.constantFrom(...pieces),
    minLength: 1,
    maxLength: 2,
  });
  const names = (count: number) =>
    fc.uniqueArray(text, { minLength: count, maxLength: count });
  const schemas = fc.sample(
    fc.tuple(
      names(5),
      names(13),
      fc.array(names(5), { minLength: 65, maxLength: 65 }),
    ),
    { seed: 11, numRuns: 1 },
  )[0]!;
  const [schemaNames, [typeName, ...tableNames], columnNames] = schemas;
  const name = (value = '') => `"${value.replaceAll('"', '""')}"`;
  const literal = (value = '') => `'${value.replaceAll("'", "''")}'`;

  let previous = '';
  const sql = ['public', ...schemaNames.slice(1)].flatMap((schema, s) => [
    `CREATE SCHEMA IF NOT EXISTS ${name(schema)}; CREATE TYPE ${name(schema)}.${name(typeName)} AS ENUM (${pieces.map(literal).join()});`,
    ...tableNames.map((table, t) => {
      const [key, unique, parent, label, comment] = columnNames[s * 13 + t]!;
      const qualified = `${name(schema)}.${name(table)}`;
      const reference = previous && `REFERENCES ${previous}`;
      previous = qualified;
      return `CREATE TABLE ${qualified} (${name(key)} int PRIMARY KEY, ${name(unique)} text UNIQUE, ${name(parent)} int ${reference},
        ${name(label)} ${name(schema)}.${name(typeName)}); COMMENT ON TABLE ${qualified} IS ${literal(comment)};`;
    }),
  ]);
  const { model, db } = await importSql(sql.join('\n'));
  const code = generateCode(model);
  expect(code.typeErrors()).toEqual([]);
  expect(
    Object.keys(code.files).filter(
      (file) => !/^[\p{L}\p{N}\p{M}_/-]+\.ts$/u.test(file),
    ),
  ).toEqual([]);

  const api = code.run(db);
  const entities = code.plan.schemas.flatMap((schema) => schema.entities);
  expect(entities).toHaveLength(60);
  for (const [index, { route, properties }] of entities.entries()) {
    const piece = pieces[index % pieces.length];
    const row = Object.fromEntries(
      properties.map((property, place) => [
        property.name,
        [index, piece, null, piece][place],
      ]),
    );
    const { status, headers } = await api.request(
      'POST',
      encodeURI(route),
      row,
    );
    expect([route, status]).toEqual([route, 201]);
    expect((await api.request('GET', headers.location)).body).toEqual(row);
  }
  await api.close();
});
