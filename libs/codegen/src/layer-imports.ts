import type { GeneratedFile } from './generated-file';
import type { Entity, SchemaPlan } from './plan/plan';
import type { Imports } from './print/imports';

/** What generated code imports the projects below it as. */
export interface ImportPaths {
  entities: string;
  repositories: string;
}

/** All that rendering a layer needs, beside the plan. */
export interface LayerContext extends ImportPaths {
  /** The entities, by their `file`, for which the user has written a class. */
  extended: ReadonlySet<string>;
  /** Prints a table's file from its parts, in place of the built-in code. */
  template?: (entity: Entity, view: { imports: Imports }) => GeneratedFile;
}

/** A name that the entities project exports, through its namespace if it has one. */
export function fromEntities(
  imports: Imports,
  module: string,
  { namespace }: SchemaPlan,
  kind: 'type' | 'value',
  name: string,
): string {
  return namespace
    ? `${imports[kind](module, namespace.name)}.${name}`
    : imports[kind](module, name);
}

/** A name from an entity's file in this layer, for a file at the layer's root. */
export function fromSchemaIndex(
  imports: Imports,
  { schema }: Pick<Entity, 'schema'>,
  kind: 'type' | 'value',
  name: string,
): string {
  const module = imports.pathTo(`${schema.folder}/index`);
  return schema.namespace
    ? `${imports.namespace(module, schema.namespace.name, kind === 'type')}.${name}`
    : imports[kind](module, name);
}
