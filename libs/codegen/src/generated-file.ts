import { GENERATED_NOTE, reportProgress } from '@nx-schema/model';

export const HEADER = `${GENERATED_NOTE} Edits are lost when it runs again.`;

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
  reportProgress({ step: 'Rendering' });
  const body = sections.filter(Boolean).join('\n\n') || 'export {};';
  return {
    path,
    content: `// ${HEADER}\n${body}\n`,
  };
}
