import type { Replacement } from '../code-settings';

/** The options of `efcpt-config.json` and the entries of its renaming file that no setting of ours can say. */
export interface Efcpt {
  /** The files, from the workspace root. */
  configFile?: string;
  renamingFile?: string;
  lists?: Record<EfcptList, EfcptEntry[]>;
  /** An object that no entry names is left out. */
  listedOnly?: boolean;
  schemas?: EfcptSchema[];
  preserveCasing?: boolean;
  ignored?: string[];
}

export type EfcptList = 'tables' | 'views' | 'stored-procedures' | 'functions';

export interface EfcptEntry {
  name?: string;
  exclude?: boolean;
  exclusionWildcard?: string;
  excludedColumns?: string[];
  excludedIndexes?: string[];
}

export interface EfcptSchema {
  name: string;
  useSchemaName: boolean;
  tableReplacement?: Replacement;
  columnReplacement?: Replacement;
  tables: (Renamed & { columns: Renamed[] })[];
}

interface Renamed {
  name: string;
  newName?: string;
}

export const EFCPT_CONFIG = 'efcpt-config.json';

/** In the order in which they are looked for. */
export const EFCPT_RENAMING = [
  'efcpt.renaming.json',
  'efcpt-renaming.json',
  'efpt.renaming.json',
];
