import {
  expressionOf,
  type Efcpt,
  type EfcptSchema,
  type Path,
} from '@nx-schema/config';
import type { Diagnostic } from '@nx-schema/model';
import { unused } from '../plan/unused';
import { casedWordsOf, wordsOf, type Words } from './words';

/** The names in `efcpt.renaming.json`, matched as that tool does: in exact letter case, and the first entry wins. */
export class EfcptNames {
  readonly #efcpt: Efcpt;
  readonly #defaultSchema: string;
  readonly #used = new Set<object>();

  constructor(efcpt: Efcpt, defaultSchema: string) {
    this.#efcpt = efcpt;
    this.#defaultSchema = defaultSchema;
  }

  get warnings(): Diagnostic[] {
    const { schemas = [], renamingFile = '' } = this.#efcpt;
    const lost = (entry: { name: string }, above = ''): string[] =>
      this.#used.has(entry) ? [] : [above + entry.name];
    return schemas
      .flatMap((schema) =>
        this.#used.has(schema)
          ? schema.tables.flatMap((table) =>
              this.#used.has(table)
                ? table.columns.flatMap((column) =>
                    lost(column, `${table.name}.`),
                  )
                : lost(table, `${schema.name}.`),
            )
          : lost(schema),
      )
      .map((name) => unused(renamingFile, name));
  }

  table([schemaName = '', name = '']: Path): Words | undefined {
    const schema = this.#schema(schemaName);
    if (!schema) return undefined;
    const listed = this.#find(schema.tables, name);
    const own = listed
      ? this.#explicit(listed.newName)
      : this.#replaced(name, schema.tableReplacement);
    return schema.useSchemaName
      ? [...wordsOf(schemaName), ...(own ?? wordsOf(name))]
      : own;
  }

  column([schemaName = '', table = '', name = '']: Path): Words | undefined {
    const schema = this.#schema(schemaName);
    if (!schema) return undefined;
    const entries = schema.tables.filter((entry) => entry.name === table);
    for (const entry of entries) this.#used.add(entry);
    const listed = this.#find(
      entries.flatMap(({ columns }) => columns),
      name,
    );
    return listed
      ? this.#explicit(listed.newName)
      : this.#replaced(name, schema.columnReplacement);
  }

  /** Where an engine has no schemas, the file names none. */
  #schema(name: string): EfcptSchema | undefined {
    const { schemas = [] } = this.#efcpt;
    return (
      this.#find(schemas, name) ??
      (name === this.#defaultSchema ? this.#find(schemas, '') : undefined)
    );
  }

  #find<Entry extends { name: string }>(
    entries: Entry[],
    name: string,
  ): Entry | undefined {
    const found = entries.find((entry) => entry.name === name);
    if (found) this.#used.add(found);
    return found;
  }

  #explicit(name: string | undefined): Words | undefined {
    return name?.trim() ? casedWordsOf(name) : undefined;
  }

  #replaced(
    name: string,
    replacement: EfcptSchema['tableReplacement'],
  ): Words | undefined {
    const text =
      replacement && name.replace(expressionOf(replacement), replacement.with);
    if (!text?.trim()) return undefined;
    if (this.#efcpt.preserveCasing) return casedWordsOf(text);
    return text === name ? undefined : wordsOf(text);
  }
}
