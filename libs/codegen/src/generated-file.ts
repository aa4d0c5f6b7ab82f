import { GENERATED_MARK } from '@nx-schema/model';

export interface GeneratedFile {
  /** Relative to the folder that holds it, with forward slashes. */
  path: string;
  content: string;
}

/** A module of the sections that are not empty, with a blank line between them. */
export function generatedFile(
  path: string,
  sections: (string | false | undefined)[],
): GeneratedFile {
  const body = sections.filter(Boolean).join('\n\n') || 'export {};';
  return {
    path,
    content: `${GENERATED_MARK} Edits are lost when it runs again.\n${body}\n`,
  };
}
