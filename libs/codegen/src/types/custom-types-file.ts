import { posix } from 'node:path';
import { compareText } from '@nx-schema/model';
import { storedTypeOf } from '../entities/value-type';
import { generatedFile, type GeneratedFile } from '../generated-file';
import type { CustomExport, Member, Plan } from '../plan/plan';
import { Imports } from '../print/imports';
import { indent, list } from '../print/layout';

import { RUNTIME_FOLDER } from '../runtime-files';
import { kindOf } from '../value-kind';
import { CUSTOM_TYPES, LEADING_NAME } from './names';

function membersOf({ schemas }: Plan): Member[] {
  return schemas.flatMap(({ entities, routines }) => [
    ...entities.flatMap(({ properties }) => properties),
    ...routines.flatMap(({ parameters, results = [] }) => [
      ...parameters.flatMap((one) => one.rows ?? one),
      ...results.flat(),
    ]),
  ]);
}

/** All that the config's types need from elsewhere, for every layer, and the proof that each is true at run time. */
export function customTypesFile(plan: Plan): GeneratedFile {
  const imports = new Imports(CUSTOM_TYPES.file, [
    'Brand',
    'Checks',
    'Narrows',
  ]);
  const conversions = imports.pathTo(`${RUNTIME_FOLDER}/conversions`);
  const localOf = ({ kind, module, original }: CustomExport): string =>
    imports[kind](
      module?.startsWith('.')
        ? posix.join('..', module)
        : (module ?? conversions),
      original,
    );
  const exports = plan.customExports.toSorted((a, b) =>
    compareText(a.name, b.name),
  );
  const locals = new Map(exports.map((one) => [one.name, localOf(one)]));
  const exported = (kind: CustomExport['kind']): string => {
    const names = exports
      .filter((one) => one.kind === kind)
      .map(({ name }) =>
        locals.get(name) === name
          ? name
          : `${locals.get(name) ?? ''} as ${name}`,
      );
    return names.length > 0
      ? list(`export ${kind === 'type' ? 'type ' : ''}{`, names, '};').join(
          '\n',
        )
      : '';
  };

  const members = membersOf(plan);
  const checks = members.flatMap(({ column, override }) => {
    const kind = kindOf(column.dataType);
    // An interface is never a `JsonValue` to the compiler, however plain it is.
    if (
      !override?.isCustom ||
      (!override.conversion && (kind === 'json' || kind === 'unknown'))
    )
      return [];
    const { type: written = '', imported = '' } = override;
    const type = written.replace(
      LEADING_NAME,
      (name) => locals.get(imported) ?? name,
    );
    const stored = storedTypeOf(column.dataType, imports);
    return override.conversion
      ? `Narrows<typeof ${locals.get(override.conversion) ?? ''}, ${imports.type(conversions, 'Conversion')}<${stored}, ${type}>>,`
      : `Narrows<${type}, ${stored}>,`;
  });

  return generatedFile(`${CUSTOM_TYPES.file}.ts`, [
    imports.toString(),
    exported('type'),
    exported('value'),
    members.some(({ override }) => override?.brand) &&
      `/** A key that no other table's can be taken for. It is the plain value at run time. */
export type Brand<Value, Table> = Value & { readonly __table: Table };`,
    checks.length > 0 && 'type Narrows<Type extends Stored, Stored> = Type;',
    checks.length > 0 &&
      [
        '/** An error here means that a type in the config needs a codec, or another one. */',
        '// prettier-ignore',
        'export type Checks = [',
        ...indent([...new Set(checks)].sort(compareText)),
        '];',
      ].join('\n'),
  ]);
}

export function hasCustomTypes(plan: Plan): boolean {
  return Object.keys(plan.generation.types).length > 0;
}
