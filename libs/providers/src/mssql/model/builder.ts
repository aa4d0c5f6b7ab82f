import type { Column, Diagnostic } from '@nx-schema/model';
import { named, type Catalog } from '../catalog/catalog';
import { printExpression } from '../syntax/print-expression';
import type { Expression } from '../syntax/query-ast';
import type { Resolver } from '../typing/resolver';
import { spellDeclared, toTyped } from '../typing/sql-type';
import type { Output } from '../typing/value';

/** What every part of the model is built with. */
export interface Builder {
  catalog: Catalog;
  resolver: Resolver;
  diagnostics: Diagnostic[];
}

export function columnOf(
  { name, type, nullable, allowedValues }: Output,
  comment?: string,
): Column {
  return { name, ...toTyped(type), nullable, allowedValues, comment };
}

/** An expression in its one form, and the columns that it reads, in declared order. */
export function print(
  expression: Expression,
  columns: { name: string }[],
  { catalog, resolver }: Builder,
): { text: string; reads: string[] } {
  const read = new Set<string>();
  const text = printExpression(expression, {
    column: (name) => {
      const declared = named(columns, name)?.name;
      if (declared !== undefined) read.add(declared);
      return declared;
    },
    type: (name) => spellDeclared(resolver.type(name, 30)),
    object: (name) => catalog.find(name) ?? name,
  });
  return {
    text,
    reads: columns.map(({ name }) => name).filter((name) => read.has(name)),
  };
}
