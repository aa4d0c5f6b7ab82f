import type { Named } from '@nx-schema/config';
import { CODES, warning, type Diagnostic } from '@nx-schema/model';

/** @param owner As a pattern that matches it. */
export function collision(
  kind: Named,
  owner: string,
  rival: string,
  given: string,
): Diagnostic {
  return warning(
    CODES.nameCollision,
    `${owner} and ${rival} ask for the same generated name, so the former becomes ${given}. To choose another, add ${JSON.stringify(owner)} to "naming.${kind}".`,
  );
}
