import { keyOf, type Column, type DataType } from '@nx-schema/model';
import type { Field } from '@nx-schema/runtime';
import { TRAITS } from '../engines';
import type { Member, Plan } from '../plan/plan';
import type { Imports } from '../print/imports';
import { expressionOf, flagged, type Entries } from '../print/literals';
import { conversionOf } from '../types/conversion';
import { kindOf } from '../value-kind';

/** What a column or a parameter accepts over HTTP. */
export function fieldOf(
  { dataType, allowedValues, nullable, comment }: Column,
  plan: Plan,
): Field {
  const {
    kind,
    bits,
    unsigned,
    length,
    precision,
    scale = 0,
    userType,
    arrayDimensions,
  } = dataType;
  const values =
    allowedValues ??
    (userType && plan.enums.get(keyOf(userType))?.source.values);
  const type = fieldTypeOf(dataType, plan);
  return {
    type,
    values,
    bits: type === 'integer' && !values ? bits : undefined,
    unsigned,
    digits:
      kind === 'decimal' &&
      precision !== undefined &&
      scale >= 0 &&
      scale <= precision
        ? [precision - scale, scale]
        : undefined,
    maxLength:
      (kind === 'string' || kind === 'binary') && !values ? length : undefined,
    dimensions: arrayDimensions,
    nullable: nullable || undefined,
    description: comment,
  };
}

/** The same as code, with its conversion. */
export function fieldCode(
  member: Member,
  plan: Plan,
  imports: Imports,
  entitiesPath: string,
): Entries {
  return {
    ...(expressionOf(fieldOf(member.column, plan)) as Entries),
    versioned: flagged(member.lifetime),
    conversion: conversionOf(member, imports, entitiesPath),
  };
}

function fieldTypeOf(dataType: DataType, { provider }: Plan): Field['type'] {
  const { kind, withTimeZone } = dataType;
  if (kind === 'time' && withTimeZone) return 'zonedTime';
  return TRAITS[provider].looseDates &&
    (kind === 'date' || kind === 'timestamp')
    ? 'anyDate'
    : (kindOf(dataType) as Field['type']);
}

/** A name that an OpenAPI document can use as a key. */
export function titleOf(
  namespace: { name: string } | undefined,
  name: string,
): string {
  return [namespace?.name, name]
    .filter(Boolean)
    .join('.')
    .replace(
      /[^\w.]/gu,
      (char) => `-${(char.codePointAt(0) ?? 0).toString(16)}`,
    );
}
