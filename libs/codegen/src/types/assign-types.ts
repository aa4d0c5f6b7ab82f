import { Patterns, type CustomType, type TypeSetting } from '@nx-schema/config';
import {
  CODES,
  displayName,
  error,
  keyOf,
  refuseErrors,
  type Column,
  type Diagnostic,
  type Model,
  type Table,
} from '@nx-schema/model';
import { Scope } from '../naming/scope';
import { pathOf } from '../plan/paths';
import type {
  CustomExport,
  Entity,
  Member,
  Override,
  Property,
  SchemaPlan,
} from '../plan/plan';
import type { Planning } from '../plan/plan-schema';
import { unused } from '../plan/unused';
import { kindOf } from '../value-kind';
import { conversionTo } from './built-in';
import { LEADING_NAME } from './names';
import { TypeSettings } from './type-settings';

/** Gives every column, parameter and result the type that the config chose. The result is what `custom-types.ts` exports. */
export function assignTypes(
  model: Model,
  schemas: SchemaPlan[],
  { generation: { types }, warnings }: Planning,
): CustomExport[] {
  if (Object.keys(types).length === 0) return [];
  const settings = new TypeSettings(model, types);
  const overrides = new Overrides();
  const { brandedKeys = false } = types;
  const branded = new Patterns(
    (brandedKeys === true ? ['*'] : brandedKeys || []).map((pattern) => [
      pattern,
      true,
    ]),
  );
  const entities = schemas.flatMap((schema) => schema.entities);
  const byName = new Map(
    entities.map((entity) => [keyOf(entity.source), entity]),
  );
  /** For each property that is done, whether foreign keys take its type. */
  const leads = new Map<Property, boolean>();

  const parentOf = (
    { source, isView }: Entity,
    { column }: Property,
  ): [Entity, Property] | undefined => {
    for (const { columns, references } of isView
      ? []
      : (source as Table).foreignKeys) {
      const parent = byName.get(
        keyOf({ schema: references.schema, name: references.table }),
      );
      const name = references.columns[columns.indexOf(column.name)];
      const key = parent?.properties.find(
        (property) => property.column.name === name,
      );
      if (
        parent &&
        key &&
        kindOf(key.column.dataType) === kindOf(column.dataType)
      )
        return [parent, key];
    }
    return undefined;
  };
  const assign = (entity: Entity, property: Property): void => {
    if (leads.has(property)) return;
    leads.set(property, false);
    const { source, key } = entity;
    const own = settings.forColumn(pathOf(source, property.column.name));
    const general = settings.forType(property.column);
    const isBranded =
      key.length === 1 &&
      key[0] === property &&
      branded.find(pathOf(source)) === true;
    const parent = own ? undefined : parentOf(entity, property);
    if (parent) assign(...parent);
    if (parent && leads.get(parent[1])) {
      property.override = parent[1].override;
      leads.set(property, true);
      return;
    }
    const override = overrides.of(
      own ?? general,
      property.column,
      displayName(source),
    );
    property.override =
      isBranded && !property.column.dataType.arrayDimensions
        ? { ...override, brand: entity }
        : override;
    leads.set(property, isBranded || own !== undefined);
  };
  for (const entity of entities)
    for (const property of entity.properties) assign(entity, property);

  for (const { source, parameters, results = [] } of schemas.flatMap(
    ({ routines }) => routines,
  )) {
    const members: Member[] = [
      ...parameters.flatMap((parameter) => parameter.rows ?? parameter),
      ...results.flat(),
    ];
    for (const member of members)
      member.override = overrides.of(
        settings.forType(member.column),
        member.column,
        displayName(source),
      );
  }
  refuseErrors(overrides.errors);
  warnings.push(...settings.warnings);
  if (brandedKeys !== true)
    warnings.push(
      ...branded.unused.map((pattern) => unused('types.brandedKeys', pattern)),
    );
  return overrides.exports;
}

class Overrides {
  readonly errors: Diagnostic[] = [];
  readonly #exports = new Map<string, CustomExport>();
  readonly #names = new Scope([
    'Brand',
    'Checks',
    'Conversion',
    'JsonValue',
    'Narrows',
    'Uint8Array',
  ]);

  get exports(): CustomExport[] {
    return [...this.#exports.values()];
  }

  of(
    setting: TypeSetting | undefined,
    column: Column,
    owner: string,
  ): Override | undefined {
    if (setting === undefined) return undefined;
    if (typeof setting === 'object')
      return this.#custom(setting, column, owner);
    const conversion = conversionTo(setting, column.dataType);
    if (conversion === undefined)
      this.errors.push(
        error(
          CODES.typeMismatch,
          `${owner}.${column.name} is ${column.type}, which cannot be a ${setting}. Under "types", choose another or narrow the pattern, or give a type of your own with a "codec".`,
        ),
      );
    return {
      type: setting,
      conversion: conversion
        ? this.#export('value', conversion).name
        : undefined,
    };
  }

  #custom(
    { type, import: module, codec }: CustomType,
    column: Column,
    owner: string,
  ): Override {
    const leading = LEADING_NAME.exec(type)?.[0];
    if (!isBalanced(type) || (module && !leading))
      this.errors.push(
        error(
          CODES.typeMismatch,
          `${JSON.stringify(type)}, the type of ${owner}.${column.name}, is not one that we can use. Correct it under "types".`,
        ),
      );
    const imported =
      module && leading
        ? this.#export('type', leading, module).name
        : undefined;
    const conversion = codec && this.#export('value', codec, module).name;
    return { type, imported, conversion, isCustom: true };
  }

  #export(
    kind: CustomExport['kind'],
    original: string,
    module?: string,
  ): CustomExport {
    const key = JSON.stringify([kind, original, module]);
    const known = this.#exports.get(key) ?? {
      kind,
      original,
      module,
      name: this.#names.take(key, [[original]], (words) => words.join('_')),
    };
    this.#exports.set(key, known);
    return known;
  }
}

/** An open bracket would take in the code after it. */
function isBalanced(type: string): boolean {
  const inner = type.replace(/<[^<>[\]]*>|\[[^<>[\]]*\]/g, '');
  return inner === type
    ? !/[<>[\],]/.test(type) &&
        /^[^ ]+( ?\| ?[^ ]+)*$/.test(type.replace(/'[^']*'/g, 'x'))
    : isBalanced(inner);
}
