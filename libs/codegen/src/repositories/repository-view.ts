import { displayName } from '@nx-schema/model';
import { fromEntities, type LayerContext } from '../layer-imports';
import { KEYWORDS } from '../naming/reserved';
import { pascalCase, wordsOf } from '../naming/words';
import type { Entity, Plan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, fits, indent, list, union } from '../print/layout';
import { assigned, byName } from '../print/literals';
import { literal } from '../print/text';
import { RUNTIME_FOLDER } from '../runtime-files';
import { conversionOf } from '../types/conversion';
import { flatPartsOf } from './flat-model';
import { layerNamesOf } from './names';
import {
  isSoftDeleted,
  isWritable,
  mayLack,
  shapeOf,
  type TypeNames,
} from './shape';
import { tableMapOf } from './table-map';

type Finder = Entity['finders'][number];

/** The parts of a repository's file, for the built-in renderer and for templates alike. */
export interface RepositoryView {
  imports: Imports;
  comment: string;
  /** What the interface extends, and what the class does. */
  contract: string;
  /** The same after an `=`: behind a space, or on a line of its own. */
  wrappedContract: string;
  implementation: string;
  contextType: string;
  mapName: string;
  flat?: { member: string; setUp: string };
  finders: { name: string; signature: string; method: string }[];
  code: Record<'shape' | 'map' | 'flat', string>;
}

export function repositoryView(
  entity: Entity,
  plan: Plan,
  { entities: entitiesPath }: LayerContext,
): RepositoryView {
  const { names, key, source, finders } = entity;
  const own = layerNamesOf(entity);
  const imports = new Imports(entity.file, [
    names.repository,
    names.sqlRepository,
    ...Object.values(own),
    'FLAT_PARTS',
  ]);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  const sibling = (
    other: Entity,
    kind: 'type' | 'value',
    name: 'shape' | 'map',
  ): string =>
    other === entity
      ? own[name]
      : imports[kind](
          imports.pathTo(other.file),
          layerNamesOf(other)[name],
          pascalCase(wordsOf(other.schema.name)),
        );
  const types: TypeNames = {
    entity: (of, name) =>
      fromEntities(imports, entitiesPath, of.schema, 'type', name),
    shape: (of) => sibling(of, 'type', 'shape'),
    runtime: (name) => imports.type(runtime, name),
  };
  const database = imports.type(entitiesPath, 'Database');
  const base = isWritable(entity)
    ? `${isSoftDeleted(entity) ? 'SoftDelete' : ''}Repository`
    : key.length > 0
      ? 'KeyedRepository'
      : 'ReadRepository';
  const flat = entity.hasFlatModel ? flatModelOf(entity, types) : undefined;
  const contract = `${types.runtime(base)}<${own.shape}>`;
  const map = tableMapOf(entity, plan, {
    map: (other) => sibling(other, 'value', 'map'),
    class: (of) =>
      fromEntities(imports, entitiesPath, of.schema, 'value', of.names.row),
    conversion: (member) => conversionOf(member, imports, entitiesPath),
  });

  return {
    imports,
    comment: `${isWritable(entity) ? 'Reads and writes' : 'Reads'} \`${displayName(source)}\`.`,
    contract,
    wrappedContract:
      (fits(`export type ${names.repository} = ${contract};`) ? ' ' : '\n  ') +
      contract,
    implementation: `${imports.value(runtime, `Sql${base}`)}<${own.shape}, ${database}>`,
    contextType: `${types.runtime('Context')}<${database}>`,
    mapName: own.map,
    flat: flat && {
      member: `readonly flat: ${types.runtime('ReadRepository')}<${own.flat}Shape>;`,
      setUp: [
        `const map = ${imports.value(runtime, 'flatten')}(${own.map}, FLAT_PARTS);`,
        ...list(
          `this.flat = new ${imports.value(runtime, 'SqlReadRepository')}<${own.flat}Shape, ${database}>(`,
          ['context', 'map'],
          ');',
          2,
        ),
      ].join('\n'),
    },
    finders: finders.map((finder) => {
      const row = types.entity(entity, names.row);
      return {
        name: finder.name,
        signature: signatureOf(finder, row, ';').join('\n'),
        method: finderOf(finder, row).join('\n'),
      };
    }),
    code: {
      shape: shapeOf(entity, types).join('\n'),
      map: assigned(
        `export const ${own.map}: ${types.runtime('TableMap')} = `,
        map,
        ';',
        0,
        2,
      ).join('\n'),
      flat: flat?.map((lines) => lines.join('\n')).join('\n\n') ?? '',
    },
  };
}

function flatModelOf(entity: Entity, types: TypeNames): string[][] {
  const { flat } = layerNamesOf(entity);
  const parts = flatPartsOf(entity);
  const members = parts.flatMap(({ name, relation, property }) => {
    const type = `${types.entity(relation.target, relation.target.names.fields)}[${literal(property.name)}]`;
    return union(
      `${name}:`,
      mayLack(relation) && !property.column.nullable ? [type, 'null'] : [type],
      1,
    );
  });
  const row = types.entity(entity, entity.names.fields);
  return [
    members.length > 0
      ? block(`export interface ${flat} extends ${row} `, members)
      : [`export type ${flat} = ${row};`],
    block(`interface ${flat}Shape `, [
      `row: ${flat};`,
      `relations: ${types.runtime('NoRelations')};`,
    ]),
    assigned(
      `const FLAT_PARTS: ${types.runtime('FlatParts')} = `,
      byName(parts, ({ relation, property }) => [
        literal(relation.name),
        literal(property.name),
      ]),
      ';',
      0,
      1,
    ),
  ];
}

function variableFor(property: string): string {
  return KEYWORDS.includes(property) ? `${property}_` : property;
}

function signatureOf(
  { name, properties }: Finder,
  row: string,
  tail: string,
): string[] {
  const parameters = properties.map(({ name, column }) => {
    const type = `${row}[${literal(name)}]`;
    return `${variableFor(name)}: ${column.nullable ? `NonNullable<${type}>` : type}`;
  });
  return list(
    `${name}(`,
    parameters,
    `): Promise<${row} | undefined>${tail}`,
    1,
  );
}

function finderOf(finder: Finder, row: string): string[] {
  const values = finder.properties.map(({ name }) =>
    variableFor(name) === name ? name : `${name}: ${variableFor(name)}`,
  );
  return [
    ...signatureOf(finder, row, ' {'),
    ...indent(list('return this.findUnique({', values, '});', 2)),
    '}',
  ];
}
