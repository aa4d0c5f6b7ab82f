import type { Generation } from '@nx-schema/config';
import {
  displayName,
  type Column,
  type Index,
  type Routine,
  type Table,
  type View,
} from '@nx-schema/model';
import { isTable, type Entry, type Manual, type Reference } from './manual';

// What is said of an object, in neither Markdown nor HTML.

export type Cell =
  string | { code: string; isMuted?: boolean } | { link: Entry };

export interface Section {
  title: string;
  head: string[];
  rows: Cell[][];
}

const code = (text: string | undefined): Cell => (text ? { code: text } : '');
const list = (names: string[]): Cell => code(names.join(', '));

export function statisticsOf({ model, entries }: Manual): [string, number][] {
  const tables = entries
    .filter(isTable)
    .filter(({ source }) => !source.historyOf);
  const sum = (count: (entry: Entry<Table>) => number): number =>
    tables.reduce((total, entry) => total + count(entry), 0);
  const all: [string, number][] = [
    ['Tables', tables.length],
    ['Columns', sum(({ source }) => source.columns.length)],
    ['Foreign keys', sum(({ source }) => source.foreignKeys.length)],
    ['Views', model.views.length],
    ['Routines', model.routines.length],
    [
      'Soft-delete tables',
      sum(({ patterns }) => Number(patterns?.softDelete !== undefined)),
    ],
    ['Temporal tables', sum(({ patterns }) => Number(patterns?.temporal))],
  ];
  return all.filter(([, count], index) => count > 0 || index === 0);
}

/** Its kind first, and then its patterns. */
export function tagsOf({ kind, source, patterns }: Entry): string[] {
  const noun =
    'parameters' in source
      ? source.kind
      : 'materialized' in source && source.materialized
        ? 'materialized view'
        : kind;
  return [
    noun,
    'historyOf' in source &&
      source.historyOf &&
      `history of ${displayName(source.historyOf)}`,
    patterns?.softDelete && 'soft delete',
    patterns?.temporal && 'temporal',
    patterns?.appendOnly && 'append-only',
    patterns?.polymorphic.length && 'polymorphic',
    'partitionKey' in source &&
      source.partitionKey &&
      `partitioned by ${source.partitionKey}`,
  ].filter((tag) => typeof tag === 'string');
}

const INFRASTRUCTURE = [
  'deletedAt',
  'active',
  'createdAt',
  'createdBy',
  'updatedAt',
  'updatedBy',
  'validFrom',
  'validTo',
] as const;

/** An audit column, a period, or the mark of deletion. */
export function isInfrastructure(
  { name, maintained }: Column,
  { columns }: Generation,
): boolean {
  return (
    maintained !== undefined ||
    INFRASTRUCTURE.some(
      (role) => columns[role].toLowerCase() === name.toLowerCase(),
    )
  );
}

export function keysOf(
  { name }: Column,
  { primaryKey, foreignKeys, uniqueConstraints }: Table,
): string[] {
  const keys = {
    PK: primaryKey ? [primaryKey] : [],
    FK: foreignKeys,
    UK: uniqueConstraints,
  };
  return Object.entries(keys).flatMap(([mark, own]) =>
    own.some(({ columns }) => columns.includes(name)) ? mark : [],
  );
}

/** Without the sections that are empty, and the columns that are. */
export function sectionsOf(
  entry: Entry,
  generation: Generation,
  includeIndexes: boolean,
): Section[] {
  const { source } = entry;
  if (
    'historyOf' in source &&
    source.historyOf &&
    generation.documentation.historyTables === 'Compact'
  )
    return [];
  const all =
    'parameters' in source
      ? routineSections(source)
      : relationSections(entry, source, generation, includeIndexes);
  return all
    .filter(({ rows }) => rows.length > 0)
    .map(({ title, head, rows }) => {
      const isUsed = (_cell: unknown, index: number): boolean =>
        rows.some((row) => row[index] !== '');
      return {
        title,
        head: head.filter(isUsed),
        rows: rows.map((row) => row.filter(isUsed)),
      };
    });
}

function relationSections(
  entry: Entry,
  source: Table | View,
  generation: Generation,
  includeIndexes: boolean,
): Section[] {
  const { includeConstraints, infrastructureColumnStyling } =
    generation.documentation;
  const table = isTable(entry) ? entry.source : undefined;
  const columns = source.columns.map((column): Cell[] => [
    {
      code: column.name,
      isMuted:
        infrastructureColumnStyling && isInfrastructure(column, generation),
    },
    code(column.type + (column.nullable ? '' : ' not null')),
    table ? keysOf(column, table).join(' ') : '',
    column.identity
      ? 'identity'
      : column.generated
        ? code(`= ${column.generated.expression}`)
        : (column.maintained ?? code(column.default)),
    column.comment ?? '',
  ]);
  const reference = (
    { other, link: { foreignKey } }: Reference,
    isOwn: boolean,
  ): Cell[] => {
    const [own, theirs] = [foreignKey.columns, foreignKey.references.columns];
    return [
      list(isOwn ? own : theirs),
      { link: other },
      list(isOwn ? theirs : own),
      foreignKey.onDelete === 'no action' ? '' : foreignKey.onDelete,
    ];
  };
  return [
    {
      title: 'Columns',
      head: ['Column', 'Type', 'Key', 'Default', 'Description'],
      rows: columns,
    },
    {
      title: 'Refers to',
      head: ['By', 'Table', 'Its key', 'On delete'],
      rows: entry.parents.map((one) => reference(one, true)),
    },
    {
      title: 'Referred to by',
      head: ['Key', 'Table', 'By', 'On delete'],
      rows: entry.children.map((one) => reference(one, false)),
    },
    {
      title: 'Constraints',
      head: ['Kind', 'Name', 'Definition'],
      rows: table && includeConstraints ? constraintsOf(table) : [],
    },
    {
      title: 'Indexes',
      head: ['Name', 'Kind', 'Keys', 'Includes', 'Where'],
      rows: includeIndexes ? source.indexes.map(indexRow) : [],
    },
    {
      title: 'Triggers',
      head: ['Name', 'When', 'Description'],
      rows: [
        ...source.triggers.map(
          ({ name, timing, events, comment = '', disabled }) => [
            code(name),
            `${timing} ${events.join(', ')}${disabled ? ' (disabled)' : ''}`,
            comment,
          ],
        ),
        ...entry.generated.flatMap(({ name, kind }) => {
          const facts = GENERATED_TRIGGERS.get(kind);
          return facts ? [[code(name), ...facts]] : [];
        }),
      ],
    },
  ];
}

const GENERATED_TRIGGERS = new Map([
  [
    'cascade',
    ['after update', 'Generated. Deletes the children of a deleted row.'],
  ],
  [
    'restrict',
    [
      'after update',
      'Generated. Refuses to delete a row with active children.',
    ],
  ],
  [
    'restore',
    [
      'after update',
      'Generated. Restores the children that were deleted with a row.',
    ],
  ],
  [
    'guard',
    [
      'after insert, update',
      'Generated. Refuses an active row under a deleted parent.',
    ],
  ],
]);

function constraintsOf({
  primaryKey,
  uniqueConstraints,
  foreignKeys,
  checks,
  exclusions = [],
}: Table): Cell[][] {
  return [
    ...(primaryKey
      ? [['primary key', code(primaryKey.name), list(primaryKey.columns)]]
      : []),
    ...uniqueConstraints.map(({ name, columns }) => [
      'unique',
      code(name),
      list(columns),
    ]),
    ...foreignKeys.map(({ name, columns, references }) => [
      'foreign key',
      code(name),
      code(`${columns.join(', ')} → ${references.schema}.${references.table}`),
    ]),
    ...checks.map(({ name, expression }) => [
      'check',
      code(name),
      code(expression),
    ]),
    ...exclusions.map(({ name, definition }) => [
      'exclusion',
      code(name),
      code(definition),
    ]),
  ];
}

function indexRow({
  name,
  unique,
  method,
  keys,
  include = [],
  filter,
}: Index): Cell[] {
  return [
    code(name),
    `${unique ? 'unique ' : ''}${method}`,
    list(
      keys.map(
        ({ column, expression = '', descending }) =>
          (column ?? expression) + (descending ? ' desc' : ''),
      ),
    ),
    list(include),
    code(filter),
  ];
}

function routineSections({
  parameters,
  result,
  resultSets = [],
}: Routine): Section[] {
  const sets = result?.kind === 'row' ? [result] : resultSets;
  return [
    {
      title: 'Parameters',
      head: ['Parameter', 'Type', 'Mode', 'Description'],
      rows: parameters.map(
        ({ name, type, mode, default: fallback, comment = '' }) => [
          code(name),
          code(type),
          mode + (fallback === undefined ? '' : ', optional'),
          comment,
        ],
      ),
    },
    {
      title: 'Returns',
      head: ['Type'],
      rows:
        result?.kind === 'scalar'
          ? [[code(`${result.set ? 'set of ' : ''}${result.type}`)]]
          : [],
    },
    ...sets.map(({ columns }, index) => ({
      title: sets.length > 1 ? `Result set ${index + 1}` : 'Rows',
      head: ['Column', 'Type'],
      rows: columns.map(({ name, type }) => [code(name), code(type)]),
    })),
  ];
}
