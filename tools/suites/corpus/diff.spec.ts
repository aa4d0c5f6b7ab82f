import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffModels } from '@nx-schema/analysis';
import { loadConfig } from '@nx-schema/config';
import { readRenames } from '@nx-schema/providers';
import { importSql, tempFolder } from '@nx-schema/testing';
import { corpus } from './corpus';

const folder = join(corpus, 'postgres/langfuse-prisma/migrations');
const migrations = readdirSync(folder)
  .filter((name) => /^\d/.test(name))
  .sort();
const textOf = (name: string) =>
  readFileSync(join(folder, name, 'migration.sql'), 'utf8');

/** The server's own answer: a table keeps its oid through a rename, and a column its number. */
const IDENTITIES = `
  SELECT c.oid || '.' || a.attnum AS id, c.oid::text AS owner, c.relname::text AS table, a.attname::text AS column, a.attnotnull AS required
  FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
  WHERE c.relkind IN ('r', 'p') AND c.relnamespace = 'public'::regnamespace`;

it("matches what Langfuse's migrations did, around each rename and across long stretches", async () => {
  const renaming = migrations.flatMap((name, index) =>
    /RENAME (COLUMN|TO "project)/i.test(textOf(name)) ? [index, index + 1] : [],
  );
  const points = [
    ...new Set([1, ...renaming, 200, 300, migrations.length]),
  ].sort((a, b) => a - b);
  const sides = [];
  for (const [index, point] of points.entries()) {
    // One run for each stretch, in which the server notes the identities at its start.
    const files = Object.fromEntries(
      migrations
        .slice(0, point)
        .map((name) => [`${name}/migration.sql`, textOf(name)]),
    );
    const start = migrations[(points[index - 1] ?? 1) - 1]!;
    const { model, db } = await importSql({
      ...files,
      [`${start}/migration.sql`]: `${textOf(start)}\n;CREATE SCHEMA noted; CREATE TABLE noted.identities AS ${IDENTITIES};`,
    });
    const project = tempFolder({
      'schema.config.json': { provider: 'postgres', source: { sql: ['.'] } },
      ...files,
    });
    sides.push({
      model: {
        ...model,
        tables: model.tables.filter(({ schema }) => schema !== 'noted'),
      },
      steps: await readRenames(loadConfig(join(project, 'schema.config.json'))),
      before: (await db.query<any>('SELECT * FROM noted.identities')).rows,
      after: (await db.query<any>(IDENTITIES)).rows,
    });
  }

  let renames = 0;
  for (const [index, { model, steps, before, after }] of sides.entries()) {
    const earlier = sides[index - 1];
    if (!earlier) continue;
    const expected = new Set<string>();
    const remade = new Set<string>();
    const tableOf = (owner: string, rows: any[]) =>
      rows.find((row) => row.owner === owner)?.table;
    for (const old of before) {
      const table =
        tableOf(old.owner, after) ??
        after.find((row) => row.table === old.table)?.table;
      const now =
        after.find(({ id }) => id === old.id) ??
        after.find(
          (row) =>
            row.table === table &&
            row.column === old.column &&
            !before.some(({ id }) => id === row.id),
        );
      if (!table) expected.add(`removed ${old.table}`);
      else if (table !== old.table) expected.add(`renamed ${old.table}`);
      if (table && !now) expected.add(`removed ${old.table}.${old.column}`);
      if (now && now.column !== old.column)
        expected.add(`renamed ${old.table}.${old.column}`);
      if (now && now.id !== old.id && tableOf(old.owner, after))
        remade.add(`${old.table}.${old.column}`);
      if (now && now.required !== old.required)
        expected.add(`null ${old.table}.${old.column}`);
    }
    // As between two git refs, and as from a snapshot, which does not say where in the history it stands.
    for (const history of [
      { steps: steps.slice(earlier.steps.length), isSince: true },
      { steps, isSince: false },
    ]) {
      const { changes } = diffModels(earlier.model, model, {
        histories: [history],
      });
      for (const { name, part, message } of changes)
        if (message.includes('made again'))
          expect([...remade]).toContain(`${name}.${part}`);
      const found = changes
        .filter(
          ({ object, name }) =>
            ['table', 'column'].includes(object) &&
            earlier.model.tables.some((table) => table.name === name),
        )
        .flatMap(({ kind, name, part, message, rename }) => {
          const what = rename?.isGuess
            ? 'removed'
            : / be null /.test(message)
              ? 'null'
              : kind;
          return what === 'added' || what === 'changed'
            ? []
            : `${what} ${[name, part].filter(Boolean).join('.')}`;
        });
      expect([points[index], found.sort()]).toEqual([
        points[index],
        [...expected].sort(),
      ]);
      expect(
        changes
          .filter(
            ({ object, kind, rename }) =>
              object === 'table' && (kind === 'added' || rename),
          )
          .map(({ name, rename }) => rename?.to.slice(7) ?? name)
          .sort(),
      ).toEqual(
        [...new Set(after.map(({ table }) => table))]
          .filter((table) => !before.some((row) => row.table === table))
          .sort(),
      );
    }
    renames += [...expected].filter((line) =>
      line.startsWith('renamed'),
    ).length;
  }
  expect(renames).toBeGreaterThanOrEqual(6);
});
