import type { Entities, Naming, Selection, Types } from './code-settings';
import type { Efcpt } from './efcpt/efcpt';

/** The columns that mean something wherever a table has them. */
export const DEFAULT_COLUMNS = {
  deletedAt: 'deleted_at',
  active: 'record_active',
  activeValue: '1',
  inactiveValue: '0',
  createdAt: 'record_created_at',
  createdBy: 'record_created_by',
  updatedAt: 'record_updated_at',
  updatedBy: 'record_updated_by',
  concurrencyToken: '',
};

export type Operation =
  'list' | 'get' | 'create' | 'replace' | 'update' | 'delete' | 'restore';

/** The settings for the tables and views that one pattern matches. */
export interface ObjectSettings {
  concurrencyToken?: string;
  insertExclusions?: string[];
  updateExclusions?: string[];
  flat?: boolean;
  operations?: Operation[];
  hide?: string[];
  show?: string[];
  readOnly?: string[];
}

export type Severity = 'error' | 'warning' | 'note' | 'off';

export const VALIDATION_SWITCHES = [
  'validateForeignKeys',
  'validatePolymorphic',
  'validateTemporal',
  'validateAuditColumns',
  'enforceNamingConventions',
] as const;
export type ValidationSwitch = (typeof VALIDATION_SWITCHES)[number];

/** A switch that is not set leaves its rules on, and a convention to the schema. */
interface Checks extends Partial<Record<ValidationSwitch, boolean>> {
  treatWarningsAsErrors: boolean;
  rules: Record<string, Severity>;
}

/** What a key of `overrides` can change for the tables that it matches. */
export interface Override {
  features?: Partial<Generation['features']>;
  procedures?: { crud?: boolean };
  validation?: Partial<Checks>;
}

interface Output {
  enabled: boolean;
  /** Relative to the project. */
  output: string;
}

/** All that shapes generated code, beside the model. */
export interface Generation {
  selection: Selection;
  naming: Naming;
  types: Types;
  entities: Entities;
  /** The versions of the schema that the code has to run against, the oldest first. */
  versions: {
    mode?: 'lcd' | 'targeted' | 'adaptive';
    snapshots: string[];
    target?: string;
  };
  /** New names by old ones, for `diff`. */
  renames: Record<string, string>;
  usages: {
    include: string[];
    exclude: string[];
    rules: Record<string, Severity>;
  };
  /** No config file can set it. */
  efcpt: Efcpt;
  columns: typeof DEFAULT_COLUMNS & {
    polymorphicPatterns: { typeColumn: string; idColumn: string }[];
    validFrom: string;
    validTo: string;
    auditForeignKeyTable: string;
  };
  features: {
    enableSoftDelete: boolean;
    enableTemporalVersioning: boolean;
    detectPolymorphicPatterns: boolean;
    detectAppendOnlyTables: boolean;
    softDeleteMode: 'cascade' | 'restrict' | 'ignore';
    generateReactivationGuards: boolean;
    reactivationCascade: boolean;
    reactivationCascadeToleranceMs: number;
  };
  /** By a pattern, or by `category:` and a name. */
  overrides: Record<string, Override>;
  triggers: Output;
  views: Output & {
    namingPattern: string;
    includeDeletedViews: boolean;
    deletedViewNamingPattern: string;
    securityInvoker: boolean;
  };
  procedures: Output & { crud: boolean; namingPattern: string };
  purge: {
    enabled: boolean;
    procedureName: string;
    defaultGracePeriodDays: number;
    defaultBatchSize: number;
    eraseHistory: boolean;
  };
  deploy: Output;
  validation: Checks & { enabled: boolean; baseline: string; module?: string };
  documentation: Record<
    | 'enabled'
    | 'includeSite'
    | 'includeErDiagrams'
    | 'includeStatistics'
    | 'includeConstraints'
    | 'includeIndexes'
    | 'infrastructureColumnStyling'
    | 'erDiagramDomainColumnsOnly',
    boolean
  > & { historyTables: 'None' | 'Compact' | 'Full' };
  /** The description of each. */
  categories: Record<string, string>;
  /** By a pattern such as `Sales.*`. */
  objects: Record<string, ObjectSettings>;
  api: {
    title: string;
    maxPageSize: number;
    maxBodyBytes: number;
    routines: string[];
  };
}

export type GenerationFile = {
  [Section in keyof Generation]?: Partial<Generation[Section]>;
};

export const DEFAULT_GENERATION: Generation = {
  selection: {},
  naming: {},
  types: {},
  entities: { style: 'interface', jsonSchema: false, zod: false },
  versions: { snapshots: [] },
  renames: {},
  usages: { include: ['**'], exclude: [], rules: {} },
  efcpt: {},
  columns: {
    ...DEFAULT_COLUMNS,
    polymorphicPatterns: [],
    validFrom: 'record_valid_from',
    validTo: 'record_valid_until',
    auditForeignKeyTable: '',
  },
  features: {
    enableSoftDelete: true,
    enableTemporalVersioning: true,
    detectPolymorphicPatterns: true,
    detectAppendOnlyTables: true,
    softDeleteMode: 'cascade',
    generateReactivationGuards: true,
    reactivationCascade: false,
    reactivationCascadeToleranceMs: 2000,
  },
  overrides: {},
  triggers: { enabled: true, output: 'generated/triggers' },
  views: {
    enabled: true,
    output: 'generated/views',
    namingPattern: 'vw_{table}',
    includeDeletedViews: false,
    deletedViewNamingPattern: 'vw_{table}_deleted',
    securityInvoker: false,
  },
  procedures: {
    enabled: true,
    output: 'generated/procedures',
    crud: false,
    namingPattern: 'usp_{table}_{action}',
  },
  purge: {
    enabled: true,
    procedureName: 'usp_purge_soft_deleted',
    defaultGracePeriodDays: 90,
    defaultBatchSize: 1000,
    eraseHistory: false,
  },
  deploy: { enabled: true, output: '.schema/deploy.sql' },
  validation: {
    enabled: true,
    treatWarningsAsErrors: false,
    rules: {},
    baseline: 'schema.baseline.json',
  },
  documentation: {
    enabled: true,
    includeSite: true,
    includeErDiagrams: true,
    includeStatistics: true,
    includeConstraints: true,
    includeIndexes: false,
    infrastructureColumnStyling: true,
    erDiagramDomainColumnsOnly: true,
    historyTables: 'None',
  },
  categories: {},
  objects: {},
  api: { title: 'API', maxPageSize: 1000, maxBodyBytes: 2 ** 20, routines: [] },
};

/** In these, a key that holds a map adds to that of the file before. */
const ADDITIVE: string[] = [
  'selection',
  'naming',
  'types',
  'usages',
  'validation',
];

/** Each section's keys, the later files over the earlier ones and the defaults. */
export function resolveGeneration(
  ...files: (GenerationFile | undefined)[]
): Generation {
  const generation = { ...DEFAULT_GENERATION };
  for (const section of Object.keys(generation) as (keyof Generation)[]) {
    const entries = [DEFAULT_GENERATION, ...files].flatMap((file) =>
      Object.entries<unknown>(file?.[section] ?? {}),
    );
    // The order of overrides counts, so a key stands where it was given last.
    const merged = new Map<string, unknown>();
    for (const [key, value] of entries) {
      if (value === undefined) continue;
      const earlier = merged.get(key);
      merged.delete(key);
      merged.set(
        key,
        ADDITIVE.includes(section) && isMap(earlier) && isMap(value)
          ? { ...earlier, ...value }
          : value,
      );
    }
    Object.assign(generation, { [section]: Object.fromEntries(merged) });
  }
  return generation;
}

function isMap(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
