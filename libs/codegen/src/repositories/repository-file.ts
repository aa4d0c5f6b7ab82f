import { displayName } from '@nx-schema/model';
import { generatedFile, type GeneratedFile } from '../generated-file';
import { fromEntities } from '../layer-imports';
import { KEYWORDS } from '../naming/reserved';
import type { Entity, Property } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, indent, list, spaced } from '../print/layout';
import { docComment, literal } from '../print/text';
import { RUNTIME_FOLDER } from '../runtime-files';

/** One table's repository: its map, and a finder for each unique key. */
export function repositoryFile(
  entity: Entity,
  entitiesPath: string,
): GeneratedFile {
  const { names, key, source } = entity;
  const imports = new Imports(entity.file, [names.repository]);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  const type = (name: string): string =>
    fromEntities(imports, entitiesPath, entity.schema, 'type', name);
  const row = type(names.row);

  const writes = key.length > 0;
  const base = imports.value(runtime, writes ? 'Repository' : 'ReadRepository');
  const typeArguments = writes
    ? [
        row,
        key.map(({ name }) => literal(name)).join(' | '),
        type(names.insert),
        type(names.update),
      ]
    : [row];
  const head = `export class ${names.repository} extends ${base}<`;
  const columns = fromEntities(
    imports,
    entitiesPath,
    entity.schema,
    'value',
    names.columnNames,
  );
  const map = block(
    `protected readonly map: ${imports.type(runtime, 'TableMap')}<${row}> = `,
    mapOf(entity, columns),
    ';',
  );

  const repository = [
    ...docComment(
      `${writes ? 'Reads and writes' : 'Reads'} \`${displayName(source)}\`.`,
    ),
    ...(writes ? list(head, typeArguments, '> {') : [`${head}${row}> {`]),
    ...indent(
      spaced([map, ...entity.finders.map((finder) => finderOf(finder, row))]),
    ),
    '}',
  ];
  return generatedFile(`${entity.file}.ts`, [
    imports.toString(),
    repository.join('\n'),
  ]);
}

function mapOf(
  { source, key, properties, isView }: Entity,
  columns: string,
): string[] {
  const names = (label: string, chosen: Property[]): string[] =>
    chosen.length > 0
      ? list(
          `${label}: [`,
          chosen.map(({ name }) => literal(name)),
          '],',
          2,
        )
      : [];
  const json = properties
    .filter(({ column }) => column.dataType.kind === 'json')
    .map(
      ({ name, column }) => `${name}: ${column.dataType.arrayDimensions ?? 0}`,
    );
  return [
    `schema: ${literal(source.schema)},`,
    `name: ${literal(source.name)},`,
    `columns: ${columns},`,
    ...names('key', key),
    ...names(
      'generated',
      isView ? [] : properties.filter(({ write }) => write === 'never'),
    ),
    ...names(
      'sequenced',
      properties.filter(
        ({ column, write }) => column.identity && write !== 'never',
      ),
    ),
    ...(json.length > 0 ? list('json: {', json, '},', 2) : []),
    ...names(
      'incomparable',
      properties.filter(({ column }) => column.dataType.incomparable),
    ),
  ];
}

function finderOf(
  { name, properties }: Entity['finders'][number],
  row: string,
): string[] {
  const variableFor = (property: string): string =>
    KEYWORDS.includes(property) ? `${property}_` : property;
  const parameters = properties.map(({ name, column }) => {
    const type = `${row}[${literal(name)}]`;
    return `${variableFor(name)}: ${column.nullable ? `NonNullable<${type}>` : type}`;
  });
  const values = properties.map(({ name }) =>
    variableFor(name) === name ? name : `${name}: ${variableFor(name)}`,
  );
  return [
    ...list(`${name}(`, parameters, `): Promise<${row} | undefined> {`, 1),
    ...indent(list('return this.findUnique({', values, '});', 2)),
    '}',
  ];
}
