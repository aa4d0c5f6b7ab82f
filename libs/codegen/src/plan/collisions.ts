import { CODES, warning, type Diagnostic } from '@nx-schema/model';

export function collision(
  owner: string,
  rival: string,
  given: string,
): Diagnostic {
  return warning(
    CODES.nameCollision,
    `${owner} and ${rival} ask for the same generated name, so the former becomes ${given}. To choose another, rename one of them.`,
  );
}
