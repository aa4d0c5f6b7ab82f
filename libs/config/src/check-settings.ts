import { CODES, fail, messageOf } from '@nx-schema/model';
import { expressionOf } from './code-settings';
import type { GenerationFile } from './generation';
import { parseJsonFile, type JsonFile } from './json-file';
import { validateConfig } from './validators';

export function checkExpressions(file: JsonFile<GenerationFile>): void {
  for (const list of ['replace', 'singularRules', 'pluralRules'] as const) {
    for (const [index, replacement] of (
      file.value.naming?.[list] ?? []
    ).entries()) {
      try {
        expressionOf(replacement);
      } catch (thrown) {
        fail(
          CODES.configInvalid,
          `${messageOf(thrown)}. Correct it.`,
          file.positionOf(['naming', list, String(index), 'match']),
        );
      }
    }
  }
}

/** Holds settings that a script gives to the rules of a config file. */
export function checkOptions(settings: GenerationFile): void {
  const text = JSON.stringify({ ...settings, efcpt: undefined });
  checkExpressions(parseJsonFile(text, 'options', validateConfig));
}
