import type { ObjectSettings, Operation } from '@nx-schema/config';
import {
  CODES,
  displayName,
  memoized,
  warning,
  type Column,
  type Diagnostic,
  type ProviderName,
} from '@nx-schema/model';
import { TRAITS } from '../engines';
import { wordsOf } from '../naming/words';
import { isListed } from './object-settings';
import type { Entity } from './plan';

const SECRET =
  /password|passwd|passphrase|apikey|\b(pwd|secrets?|tokens?|salt|credentials?|otp|totp|ssn|cvv|cvc|pin|(api|private|access|signing|encryption|auth|session|license) keys?|(key|pass|code) (hash|digest)|hashed|security stamp|(recovery|backup) codes?|connection string)\b/;
/** As in `token_type`: about a secret, and not one. */
const ABOUT = /\b(id|type|kind|name|status|policy|count|url|format|algorithm)$/;

const soundsSecret = memoized((name) => {
  const words = wordsOf(name).join(' ');
  return SECRET.test(words) && !ABOUT.test(words);
});

export function looksSecret({
  name,
  dataType,
  allowedValues,
}: Pick<Column, 'name' | 'dataType' | 'allowedValues'>): boolean {
  const canHoldOne =
    ['string', 'binary', 'json', 'uuid', 'other', 'opaque', 'unknown'].includes(
      dataType.kind,
    ) && !allowedValues;
  return canHoldOne && soundsSecret(name);
}

/** Decides what the API offers of a table or a view. */
export function expose(
  entity: Entity,
  settings: ObjectSettings,
  provider: ProviderName,
): void {
  const { properties, key, readOnly } = entity;
  for (const property of properties) {
    // ETag carries the token, so it cannot be hidden.
    property.isHidden =
      property.role !== 'token' &&
      !isListed(property, settings.show) &&
      (isListed(property, settings.hide) || looksSecret(property.column));
    property.isReadOnly =
      property.role !== undefined ||
      isListed(property, settings.readOnly) ||
      (TRAITS[provider].looseSequences === true &&
        property.column.identity !== undefined);
  }
  const writes: Operation[] = ['create', 'replace', 'update', 'delete'];
  const possible: Operation[] = [
    'list',
    ...(key.length > 0 ? (['get', ...(readOnly ? [] : writes)] as const) : []),
    ...(key.length > 0 &&
    properties.some(({ role }) => role === 'deletedAt' || role === 'active')
      ? (['restore'] as const)
      : []),
  ];
  entity.operations = possible.filter(
    (operation) => settings.operations?.includes(operation) ?? true,
  );
}

/** A key is in every URL and every cursor, so it cannot be hidden. */
export function withdrawIfHidden(entity: Entity, warnings: Diagnostic[]): void {
  const { properties, key } = entity;
  const secret =
    key.find(({ isHidden }) => isHidden) ??
    (properties.every(({ isHidden }) => isHidden) ? properties[0] : undefined);
  if (!secret || entity.operations.length === 0) return;
  entity.operations = [];
  const message = `The API leaves ${displayName(entity.source)} out, as it cannot serve it without the hidden column ${secret.column.name}. Under "objects", list the column in "show", or set "operations" to [].`;
  warnings.push(warning(CODES.resourceHidden, message));
}
