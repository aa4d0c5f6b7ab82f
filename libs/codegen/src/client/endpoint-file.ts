import { displayName } from '@nx-schema/model';
import { writeOf } from '../controllers/resource-file';
import { unconverted, valueTypeOf } from '../entities/value-type';
import { generatedFile, type GeneratedFile } from '../generated-file';
import type { Entity, Member, Plan, Property } from '../plan/plan';
import { declaration } from '../print/declaration';
import { Imports } from '../print/imports';
import { block, indent, list, union } from '../print/layout';
import { assigned, byName, type Expression } from '../print/literals';
import { docComment, literal } from '../print/text';
import { keyTypeOf } from '../repositories/shape';
import { RUNTIME_FOLDER } from '../runtime-files';

export function clientNamesOf({
  names,
}: Entity): Record<'type' | 'factory', string> {
  return {
    type: names.endpoint,
    factory: names.resource.replace(/Resource$/, 'Endpoint'),
  };
}

/** The members that JSON cannot carry as they are. */
export function encodingsOf(members: readonly Member[]): Expression {
  return byName(
    members,
    ({ column: { dataType } }) =>
      (dataType.kind === 'binary' || dataType.kind === 'float') &&
      literal(dataType.kind),
  );
}

/** One table as a client sees it: without what is hidden, and with only the operations that are served. */
export function endpointFile(
  entity: Entity,
  plan: Plan,
  entitiesPath: string,
): GeneratedFile {
  const { names, source, properties, operations, key, route } = entity;
  const own = clientNamesOf(entity);
  const imports = new Imports(entity.file, [
    names.row,
    names.insert,
    names.update,
    own.type,
    'Types',
  ]);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  const members = (
    chosen: Property[],
    isOptional: (property: Property) => boolean,
  ): string[] =>
    chosen.flatMap((property) => [
      ...docComment(property.column.comment),
      ...union(
        `${property.name}${isOptional(property) ? '?' : ''}:`,
        valueTypeOf(unconverted(property), plan, imports, entitiesPath),
        1,
      ),
    ]);
  const writableIn = (request: string): Property[] =>
    properties.filter((property) => (writeOf(property) ?? request) === request);
  const visible = properties.filter(({ isHidden }) => !isHidden);
  const subject = `\`${displayName(source)}\``;
  const creates = operations.includes('create');
  const updates =
    operations.includes('update') || operations.includes('replace');
  const token = properties.find(({ role }) => role === 'token');
  const endpoint = imports.value(runtime, 'Endpoint');
  const methods = operations
    .flatMap((operation) =>
      operation === 'list' ? ['list', 'scroll'] : [operation],
    )
    .map(literal);
  const map = {
    path: literal(route),
    key: key.length > 0 && key.map(({ name }) => literal(name)),
    token: token && literal(token.name),
    encodings:
      visible.some(({ column }) =>
        ['binary', 'float'].includes(column.dataType.kind),
      ) && encodingsOf(visible),
    write:
      (creates || updates) &&
      properties.some(writeOf) &&
      byName(properties, (property) => {
        const write = writeOf(property);
        return write && literal(write);
      }),
  };

  const sections = [
    declaration(
      source.comment ?? `A row of ${subject}.`,
      names.row,
      members(visible, ({ lifetime }) => lifetime !== undefined),
    ),
    creates &&
      declaration(
        `A new row for ${subject}.`,
        names.insert,
        members(writableIn('create'), ({ insert }) => insert !== 'required'),
      ),
    updates &&
      declaration(
        `Changes to a row of ${subject}.`,
        names.update,
        members(writableIn('update'), () => true),
      ),
    block('interface Types ', [
      `row: ${names.row};`,
      ...(key.length > 0 ? keyTypeOf(entity, names.row) : ['key: never;']),
      `insert: ${creates ? names.insert : 'never'};`,
      `update: ${updates ? names.update : 'never'};`,
    ]),
    list(
      `export type ${own.type} = Pick<`,
      [`${endpoint}<Types>`, methods.join(' | ')],
      '>;',
    ),
    [
      ...list(
        `export function ${own.factory}(`,
        [`send: ${imports.type(runtime, 'Send')}`],
        `): ${own.type} {`,
      ),
      ...indent(
        assigned(`return new ${endpoint}<Types>(send, `, map, ');', 1, 1),
      ),
      '}',
    ],
  ];
  return generatedFile(`${entity.file}.ts`, [
    imports.toString(),
    ...sections.map((lines) => lines && lines.join('\n')),
  ]);
}
