import { sql } from 'kysely';
import { keyClause } from './clauses.js';
import { CheckViolationError } from './errors.js';
import { ReadRepository } from './read-repository.js';
import type { Column, Sql } from './table.js';

/** Reads and writes a table that has a primary key. */
export abstract class Repository<
  Row,
  Key extends keyof Row,
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- each subclass supplies it
  New extends object,
  Update extends object,
> extends ReadRepository<Row> {
  async findByKey(key: Pick<Row, Key>): Promise<Row | undefined> {
    const { table } = this;
    const [row] = await this.rows(sql`
      select ${table.selection} from ${table.sql} ${keyClause(table.key, key)}`);
    return row;
  }

  /** Gives the row as stored, with the values that the database filled in. */
  async create(values: New): Promise<Row> {
    const { table } = this;
    const entries = this.#writable(values);
    const columns = sql.join(entries.map(([column]) => column.sql));
    const bound = sql.join(entries.map(([, value]) => value));
    const source =
      entries.length > 0
        ? sql`(${columns}) values (${bound})`
        : sql`default values`;
    const [row] = await this.rows(sql`
      insert into ${table.sql} ${source} returning ${table.selection}`);
    if (row) return row;
    throw new CheckViolationError('A trigger kept the row out of the table.');
  }

  /** Changes the properties that are given. Gives nothing if there is no such row. */
  async update(key: Pick<Row, Key>, changes: Update): Promise<Row | undefined> {
    return this.#assign(key, this.#writable(changes));
  }

  /** Like `update`, but a property that is left out goes back to its default. */
  async replace(key: Pick<Row, Key>, values: Update): Promise<Row | undefined> {
    const { table } = this;
    const resets = table.columns
      .filter(
        (column) =>
          !column.generated && !column.sequenced && !table.key.includes(column),
      )
      .map((column): [Column, Sql] => [column, sql`default`]);
    return this.#assign(key, [
      ...new Map([...resets, ...this.#writable(values)]),
    ]);
  }

  /** Tells whether there was such a row. */
  async delete(key: Pick<Row, Key>): Promise<boolean> {
    const { table } = this;
    const rows = await this.rows(sql`
      delete from ${table.sql} ${keyClause(table.key, key)}
      returning ${sql.join(table.key.map((column) => column.sql))}`);
    return rows.length > 0;
  }

  async #assign(
    key: Pick<Row, Key>,
    entries: [Column, Sql][],
  ): Promise<Row | undefined> {
    if (entries.length === 0) return this.findByKey(key);
    const { table } = this;
    const assignments = entries.map(
      ([column, value]) => sql`${column.sql} = ${value}`,
    );
    const [row] = await this.rows(sql`
      update ${table.sql} set ${sql.join(assignments)}
      ${keyClause(table.key, key)} returning ${table.selection}`);
    return row;
  }

  /** Passes over generated columns, so that a row that was read can be written. */
  #writable(values: object): [Column, Sql][] {
    return this.table
      .entriesOf(values)
      .filter(([column]) => !column.generated)
      .map(([column, value]) => [column, sql.val(column.encode(value))]);
  }
}
