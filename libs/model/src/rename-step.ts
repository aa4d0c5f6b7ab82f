/** One rename in a history of them. A schema that it leaves out is empty. */
export interface RenameStep {
  evidence: 'statement' | 'refactorlog' | 'git';
  /** A schema; a schema and an object; or those and a column or a label. */
  from: string[];
  /** Empty where it was dropped. */
  to: string[];
}
