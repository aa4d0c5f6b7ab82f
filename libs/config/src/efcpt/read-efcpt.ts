import { CODES, fail, messageOf, type Position } from '@nx-schema/model';
import type { Naming, Replacement } from '../code-settings';
import { findPath } from '../find-path';
import type { GenerationFile } from '../generation';
import { readJsonFile, withoutNulls } from '../json-file';
import { relativePath } from '../paths';
import { validateEfcpt, validateRenaming } from '../validators';
import { fromDotNet } from './dotnet-regex';
import {
  EFCPT_CONFIG,
  EFCPT_RENAMING,
  type EfcptEntry,
  type EfcptList,
  type EfcptSchema,
} from './efcpt';

type Rule = { rule: string; replacement: string };

interface EfcptFile extends Partial<Record<EfcptList, EfcptEntry[]>> {
  'code-generation'?: Record<string, unknown>;
  replacements?: {
    'preserve-casing-with-regex'?: boolean;
    'uncountable-words'?: string[];
    'irregular-words'?: {
      singular: string;
      plural: string;
      'match-ending'?: boolean;
      'match-case'?: boolean;
    }[];
    'plural-rules'?: Rule[];
    'singular-rules'?: Rule[];
  };
}

interface Renamed {
  Name: string;
  NewName?: string;
}

type RenamingFile = ({
  SchemaName?: string;
  UseSchemaName?: boolean;
  Tables?: (Renamed & { Columns?: Renamed[] })[];
} & Partial<
  Record<
    `${'Table' | 'Column'}${'RegexPattern' | 'PatternReplaceWith'}`,
    string
  >
>)[];

const LISTS: EfcptList[] = [
  'tables',
  'views',
  'stored-procedures',
  'functions',
];

const HONOURED =
  /^(\$schema|replacements\..*|code-generation\.(use-database-names(-for-routines)?|use-inflector|use-no-navigations-preview|refresh-object-lists)|[\w-]+\[\]\.(name|exclude|exclusionWildcard|excludedColumns|excludedIndexes))$/;

/** The settings in EF Core Power Tools' files, by file. Each is looked for in the project, then in the workspace. */
export function readEfcpt(
  projectRoot: string,
  workspaceRoot: string,
): { path: string; value: GenerationFile }[] {
  const find = (names: string[]): string[] =>
    [projectRoot, workspaceRoot]
      .flatMap((folder) =>
        names.flatMap((name) => findPath(folder, name) ?? []),
      )
      .slice(0, 1);
  return [
    ...find([EFCPT_CONFIG]).map((path) => ({
      path,
      value: readOptions(path, workspaceRoot),
    })),
    ...find(EFCPT_RENAMING).map((path) => ({
      path,
      value: readRenaming(path, workspaceRoot),
    })),
  ];
}

function readOptions(path: string, workspaceRoot: string): GenerationFile {
  const file = readJsonFile<EfcptFile>(
    path,
    workspaceRoot,
    validateEfcpt,
    withoutNulls,
  );
  const { 'code-generation': options = {}, replacements = {} } = file.value;
  const irregular = replacements['irregular-words'] ?? [];
  const endings = irregular.filter(
    (word) => word['match-ending'] ?? word['match-case'] ?? true,
  );
  const rulesTo = (form: 'singular' | 'plural'): Replacement[] => [
    ...endings.map(({ singular, plural }) => ({
      match: `(?:${[singular, plural].join('|').replace(/[^\p{L}\p{N}|]/gu, '')})$`,
      with: (form === 'plural' ? plural : singular)
        .toLowerCase()
        .replaceAll('$', ''),
      ignoreCase: true,
    })),
    ...(replacements[`${form}-rules`] ?? []).map(
      ({ rule, replacement }, index) => ({
        ...translated(
          rule,
          replacement,
          file.positionOf(['replacements', `${form}-rules`, String(index)]),
        ),
        ignoreCase: true,
      }),
    ),
  ];
  const naming: Naming = {
    useDatabaseNames: [
      ...(options['use-database-names']
        ? (['tables', 'columns'] as const)
        : []),
      ...(options['use-database-names-for-routines'] === false
        ? []
        : (['routines'] as const)),
    ],
    inflect: options['use-inflector'] !== false,
    uncountableWords: replacements['uncountable-words'] ?? [],
    irregularWords: Object.fromEntries(
      irregular.map(({ singular, plural }) => [singular, plural]),
    ),
    singularRules: rulesTo('singular'),
    pluralRules: rulesTo('plural'),
  };
  const [tables = [], views = [], procedures = [], functions = []] = LISTS.map(
    (list) => file.value[list],
  );
  return {
    naming,
    selection: options['use-no-navigations-preview']
      ? { relations: { exclude: ['*'] } }
      : {},
    efcpt: {
      configFile: relativePath(workspaceRoot, path),
      lists: { tables, views, 'stored-procedures': procedures, functions },
      listedOnly: options['refresh-object-lists'] === false,
      preserveCasing: replacements['preserve-casing-with-regex'] === true,
      ignored: [...new Set(optionsIn(file.value))].filter(
        (option) => !HONOURED.test(option),
      ),
    },
  };
}

function optionsIn(file: object): string[] {
  return (Object.entries(file) as [string, unknown][]).flatMap(
    ([section, value]) => {
      if (Array.isArray(value))
        return value.flatMap((entry) =>
          Object.keys(Object(entry) as object).map(
            (key) => `${section}[].${key}`,
          ),
        );
      return typeof value === 'object'
        ? Object.keys(value ?? {}).map((key) => `${section}.${key}`)
        : section;
    },
  );
}

function readRenaming(path: string, workspaceRoot: string): GenerationFile {
  const file = readJsonFile<RenamingFile>(
    path,
    workspaceRoot,
    validateRenaming,
    withoutNulls,
  );
  const schemas = file.value.map((entry, index): EfcptSchema => {
    const replacementOf = (
      kind: 'Table' | 'Column',
    ): Replacement | undefined => {
      const [pattern, replacement] = [
        entry[`${kind}RegexPattern`],
        entry[`${kind}PatternReplaceWith`],
      ];
      return pattern && replacement !== undefined
        ? translated(
            pattern,
            replacement,
            file.positionOf([String(index), `${kind}RegexPattern`]),
          )
        : undefined;
    };
    return {
      name: entry.SchemaName ?? '',
      useSchemaName: entry.UseSchemaName ?? false,
      tableReplacement: replacementOf('Table'),
      columnReplacement: replacementOf('Column'),
      tables: (entry.Tables ?? []).map(({ Name, NewName, Columns = [] }) => ({
        name: Name,
        newName: NewName,
        columns: Columns.map((column) => ({
          name: column.Name,
          newName: column.NewName,
        })),
      })),
    };
  });
  return {
    efcpt: { renamingFile: relativePath(workspaceRoot, path), schemas },
  };
}

function translated(
  pattern: string,
  replacement: string,
  position: Position,
): Replacement {
  try {
    return fromDotNet(pattern, replacement);
  } catch (thrown) {
    const cause = messageOf(thrown).replace(/^.*: /s, '');
    return fail(
      CODES.configInvalid,
      `This regular expression is faulty, or uses what only .NET has: ${cause}. Write it in another way.`,
      position,
    );
  }
}
