import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ConfigFile } from './config';
import { DEFAULT_GENERATION, VALIDATION_SWITCHES } from './generation';
import { readJsonFile, type JsonFile } from './json-file';
import { validateConfig } from './validators';

export const SCHEMA_TOOLS_FILE = 'schema-tools.json';

const { features, columns, purge, views, documentation } = DEFAULT_GENERATION;

/** There, each switch is on until it is turned off. */
const SWITCHES = Object.fromEntries(
  VALIDATION_SWITCHES.map((name) => [name, true]),
);
const validation = { ...SWITCHES, treatWarningsAsErrors: false };

/** The keys that we read there. `*` stands for any. */
const KNOWN = {
  database: '',
  defaultSchema: '',
  validation,
  documentation,
  categories: { '*': '' },
  features,
  purge,
  views,
  columns: {
    ...columns,
    polymorphicPatterns: [{ typeColumn: '', idColumn: '' }],
  },
  overrides: { '*': { features, validation } },
};

/** The settings of a SchemaTools project, read as that tool does: in any letter case, and past what is unknown or null. */
export function readSchemaTools(
  projectRoot: string,
  workspaceRoot: string,
): JsonFile<ConfigFile> | undefined {
  const path = join(projectRoot, SCHEMA_TOOLS_FILE);
  if (!existsSync(path)) return undefined;
  const file = readJsonFile<ConfigFile>(
    path,
    workspaceRoot,
    validateConfig,
    (value) => shaped(value, KNOWN),
  );
  return {
    ...file,
    value: {
      ...file.value,
      validation: { ...SWITCHES, ...file.value.validation },
    },
  };
}

function shaped(value: unknown, shape: unknown): unknown {
  if (Array.isArray(value))
    return value.map((item) => shaped(item, (shape as unknown[])[0]));
  if (shape === features.softDeleteMode && typeof value === 'string')
    return value.toLowerCase();
  if (shape === documentation.historyTables && typeof value === 'string')
    return value.charAt(0).toUpperCase() + value.slice(1).toLowerCase();
  if (
    typeof value !== 'object' ||
    value === null ||
    typeof shape !== 'object' ||
    shape === null
  )
    return value;
  const known = Object.entries(shape);
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]) => {
      const match = known.find(
        ([name]) => name === '*' || name.toLowerCase() === key.toLowerCase(),
      );
      return match && inner !== null
        ? [[match[0] === '*' ? key : match[0], shaped(inner, match[1])]]
        : [];
    }),
  );
}
