import { sql, type QueryExecutorProvider } from 'kysely';
import { keyClause, orderClause, whereClause } from './clauses.js';
import { InvalidInputError } from './errors.js';
import type { Filter, ListQuery, Page } from './query.js';
import { Table, type Sql, type TableMap } from './table.js';

/** A transaction makes every repository anew, but their tables stay the same. */
const tables = new WeakMap<object, Table<unknown>>();

/** Reads a table or a view. */
export abstract class ReadRepository<Row> {
  protected abstract readonly map: TableMap<Row>;
  readonly #db: QueryExecutorProvider;

  constructor(db: QueryExecutorProvider) {
    this.#db = db;
  }

  /** One page of the rows that match. */
  async list(query: ListQuery<Row> = {}): Promise<Page<Row>> {
    const { where, orderBy, pageSize = 50, pageNumber = 1 } = query;
    const offset = (pageNumber - 1) * pageSize;
    if (![pageSize, pageNumber, offset + 1].every(isCountingNumber)) {
      throw new InvalidInputError(
        'pageSize and pageNumber must be whole numbers, from 1.',
      );
    }
    const { table } = this;
    const items = await this.rows(sql`
      select ${table.selection} from ${table.sql} ${whereClause(table, where)}
      ${orderClause(table, orderBy)} limit ${pageSize} offset ${offset}`);
    const isLastPage =
      items.length < pageSize && (items.length > 0 || offset === 0);
    const total = isLastPage ? offset + items.length : await this.count(where);
    return { items, total, pageSize, pageNumber };
  }

  async count(where?: Filter<Row>): Promise<number> {
    const { table } = this;
    const { rows } = await sql<{ total: string }>`
      select count(*) as total from ${table.sql} ${whereClause(table, where)}
    `.execute(this.#db);
    return Number(rows[0]?.total);
  }

  protected get table(): Table<Row> {
    const table = tables.get(this.constructor) ?? new Table(this.map);
    tables.set(this.constructor, table);
    return table as Table<Row>;
  }

  /** The row with these values, which a unique constraint makes the only one. */
  protected async findUnique(values: Partial<Row>): Promise<Row | undefined> {
    const { table } = this;
    const columns = Object.keys(values).map((name) => table.column(name));
    const [row] = await this.rows(sql`
      select ${table.selection} from ${table.sql} ${keyClause(columns, values)}`);
    return row;
  }

  /** Runs a statement that returns this table's columns. */
  protected async rows(statement: Sql): Promise<Row[]> {
    const { table } = this;
    const { rows } = await statement.execute(this.#db);
    return rows.map((row) => table.toRow(row as Record<string, unknown>));
  }
}

function isCountingNumber(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 1;
}
