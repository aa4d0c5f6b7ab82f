import { CODES, warning, type Diagnostic } from '@nx-schema/model';

export function unused(setting: string, pattern: string): Diagnostic {
  return warning(
    CODES.settingUnused,
    `${JSON.stringify(pattern)} under "${setting}" matches nothing. Correct or remove it.`,
  );
}
