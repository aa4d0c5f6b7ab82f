import type { Field } from './field.js';

/** A table or a view, as the API offers it. */
export interface Resource<Row> {
  path: string;
  /** The properties that follow the path of one row. With none, it is read-only. */
  key?: readonly (keyof Row & string)[];
  fields: Readonly<Record<keyof Row, Field>>;
}

/**
 * What the routes need of a repository. They check each request against the
 * fields at run time, which is why the arguments have no static type here.
 */
export interface Reader<Row> {
  list(query: never): Promise<{ items: Row[] }>;
}

export interface Writer<Row> extends Reader<Row> {
  findByKey(key: never): Promise<Row | undefined>;
  create(values: never): Promise<Row>;
  update(key: never, changes: never): Promise<Row | undefined>;
  replace(key: never, values: never): Promise<Row | undefined>;
  delete(key: never): Promise<boolean>;
}
