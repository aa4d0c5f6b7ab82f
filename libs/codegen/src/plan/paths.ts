import type { Path } from '@nx-schema/config';
import type { Model, QualifiedName, Table, View } from '@nx-schema/model';

export function pathOf({ schema, name }: QualifiedName, member?: string): Path {
  return member === undefined ? [schema, name] : [schema, name, member];
}

export function sourcesOf({ tables, views }: Model): (Table | View)[] {
  return [...tables, ...views];
}

export function columnPathsOf(model: Model): Path[] {
  return sourcesOf(model).flatMap((source) =>
    source.columns.map(({ name }) => pathOf(source, name)),
  );
}
