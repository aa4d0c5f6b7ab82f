import { sql } from 'kysely';
import { allOf } from '../conditions.js';
import type { Context } from '../context.js';
import type { Engine, Sql, Values } from '../engine.js';
import { updateClause, valuesClause } from '../statements.js';
import { refer, type Table } from '../table.js';
import { call } from './call.js';
import { bind, decode, read } from './values.js';

export const engine: Engine = {
  maxParameters: 2098,
  nullsFirst: true,
  hasReturning: false,
  savepoint: {
    set: (name) => `save transaction ${name}`,
    undo: (name) => `rollback transaction ${name}`,
  },
  name: (schema, name) => sql.id(schema, name),
  bind,
  read,
  catalog: (names) => sql`
    select schema_name(o.schema_id) as place, o.name as owner, coalesce(c.name, N'') as part
    from sys.objects o
    left join sys.columns c on c.object_id = o.object_id and o.type in ('U', 'V')
    where o.name in (${sql.join(names.map((name) => bind({ name, type: 'nvarchar(128)', kind: 'string' }, name)))})`,
  decode,
  sortable: (_map, value) => value,
  asText: ({ type }, value) =>
    /char|text/.test(type) ? value : sql`convert(nvarchar(max), ${value})`,
  page: (limit, offset) =>
    sql`offset ${sql.lit(offset)} rows fetch next ${sql.lit(limit)} rows only`,
  now: () => sql`sysutcdatetime()`,
  reset: () => sql`default`,

  // A statement for each row, as OUTPUT promises no order. They travel as one batch.
  insert: (context, table, rows) =>
    written(context, table, (output) =>
      rows.map((row, index) => {
        const [columns, values] = valuesClause(table, [row]);
        return sql`insert into ${table.sql} ${columns} ${output(index)} ${values}`;
      }),
    ),
  update: async (context, table, changes, where) =>
    (
      await written(context, table, (output) => [
        sql`${updateClause(table, changes)} ${output(0)} ${where}`,
      ])
    )[0],
  async delete(context, table, where) {
    // The driver's count would include the rows that triggers touch.
    const { rows } = await context.run(
      sql`delete from ${table.sql} ${where}; select @@rowcount as total`,
    );
    return Number(rows[0]?.['total']) > 0;
  },
  call,
};

/** A table with a trigger allows OUTPUT only INTO, and reading by key shows what the trigger did. */
async function written(
  context: Context,
  table: Table,
  statements: (output: (place: number) => Sql) => Sql[],
): Promise<Values[]> {
  const { key } = table;
  const declared = key.map(
    ({ alias, type, collation }) =>
      sql`${sql.id(alias)} ${sql.raw(type.replace('rowversion', 'binary(8)'))}${sql.raw(collation ? ` collate ${collation.replace(/\W/g, '')}` : '')}`,
  );
  const output = (place: number): Sql =>
    sql`output ${sql.lit(place)}, ${sql.join(key.map((column) => sql`inserted.${refer(column)}`))} into @keys`;
  const { rows } = await context.run(sql`
    declare @keys table (place int, ${sql.join(declared)});
    ${sql.join(statements(output), sql`;\n`)};
    select ${table.selection(table.columns, 't')} from @keys k
    join ${table.sql} t on ${allOf(key.map((column) => sql`${refer(column, 't')} = k.${sql.id(column.alias)}`))} order by k.place`);
  return rows.map((record) => table.toRow(record));
}
