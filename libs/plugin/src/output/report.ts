import { formatDiagnostic, type Diagnostic } from '@nx-schema/model';

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics)
    console.error(formatDiagnostic(diagnostic));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
