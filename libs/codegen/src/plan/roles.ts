import { auditColumnsOf, patternsOf, tokenOf } from '@nx-schema/analysis';
import { type Generation, type ObjectSettings } from '@nx-schema/config';
import {
  CODES,
  displayName,
  warning,
  type Column,
  type Diagnostic,
  type ProviderName,
  type Table,
} from '@nx-schema/model';
import { isListed } from './object-settings';
import type { Property, Role } from './plan';

export interface Rules {
  provider: ProviderName;
  generation: Generation;
  settings: ObjectSettings;
  warnings: Diagnostic[];
}

/** Marks the properties that repositories keep by themselves, and narrows what a caller may write. */
export function assignRoles(
  table: Table,
  properties: Property[],
  rules: Rules,
): void {
  const { provider, generation, settings } = rules;
  const { softDelete } = patternsOf(table, generation, provider);
  const audit = auditColumnsOf(table, generation.columns);
  // Of two roles for one column, the later counts.
  const roles = new Map<Column | undefined, Role>()
    .set(chosenToken(table, properties, rules), 'token')
    .set(
      softDelete?.column,
      softDelete?.kind === 'time' ? 'deletedAt' : 'active',
    )
    .set(audit.updatedBy, 'updatedBy')
    .set(audit.createdBy, 'createdBy')
    .set(audit.updatedAt, 'updatedAt')
    .set(audit.createdAt, 'createdAt');
  for (const property of properties) {
    const role = roles.get(property.column);
    property.role = role;
    if (role && property.insert === 'required') property.insert = 'optional';
    if (isListed(property, settings.insertExclusions))
      property.insert = 'never';
    if (
      (role && role !== 'updatedBy') ||
      isListed(property, settings.updateExclusions)
    )
      property.update = false;
  }
}

function chosenToken(
  table: Table,
  properties: Property[],
  { generation, settings, warnings }: Rules,
): Column | undefined {
  const name = settings.concurrencyToken ?? generation.columns.concurrencyToken;
  const chosen = properties.find((property) =>
    isListed(property, [name]),
  )?.column;
  const token = tokenOf(table, chosen);
  if (chosen && chosen !== token) {
    const message = `${displayName(table)}.${chosen.name} is not used as a concurrency token: two updates could give a ${chosen.type} one value. Choose an integer, a UUID or a rowversion outside the key.`;
    warnings.push(warning(CODES.settingUnused, message));
  }
  return settings.concurrencyToken === '' ? undefined : token;
}
