import { groupBy, type Position } from '@nx-schema/model';
import {
  classificationOf,
  type Change,
  type Classification,
  type Impact,
} from './change';

/** A place in the workspace that a change touches. */
export interface Use extends Position {
  project?: string;
  /** `migrate` can rewrite it. */
  isFixable: boolean;
}

export interface DiffReport {
  from: string;
  to: string;
  changes: (Change & { uses?: Use[] })[];
}

const TITLES: Record<Classification, string> = {
  'loses-data': 'Loses data',
  'breaks-readers': 'Breaks readers',
  'breaks-writers': 'Breaks writers',
  safe: 'Safe',
};

const MAX_USES = 10;

/** GitHub refuses a comment of more than 65,536 characters. */
const MAX_MARKDOWN = 60_000;

function groupsOf({
  changes,
}: DiffReport): [Classification, DiffReport['changes']][] {
  const groups = groupBy(changes, classificationOf);
  return (Object.keys(TITLES) as Classification[]).map((title) => [
    title,
    groups.get(title) ?? [],
  ]);
}

export function summaryOf(report: DiffReport): string {
  const counts = groupsOf(report).flatMap(([title, { length }]) =>
    length > 0 ? `${TITLES[title].toLowerCase()}: ${length}` : [],
  );
  const { length } = report.changes;
  return length === 0
    ? 'No changes.'
    : `${length} change${length === 1 ? '' : 's'} (${counts.join(', ')}).`;
}

export function diffJson(report: DiffReport): object {
  return {
    formatVersion: 1,
    from: report.from,
    to: report.to,
    summary: Object.fromEntries(
      groupsOf(report).map(([title, { length }]) => [title, length]),
    ),
    changes: report.changes.map((change) => ({
      classification: classificationOf(change),
      ...change,
    })),
  };
}

/** What the heading leaves unsaid. */
function alsoOf(change: Change): string {
  const others = change.impacts.filter(
    (impact: Impact) => !classificationOf(change).endsWith(impact),
  );
  return others.length > 0 ? ` Also breaks ${others.join(' and ')}.` : '';
}

function placesOf(uses: Use[] = []): [project: string, places: string[]][] {
  return [...groupBy(uses, ({ project = 'the workspace' }) => project)].map(
    ([project, own]) => {
      const places = [
        ...new Set(
          own.map(
            ({ file, line, isFixable }) =>
              `${file}:${line}${isFixable ? '' : ' (by hand)'}`,
          ),
        ),
      ];
      return [
        project,
        places.length > MAX_USES
          ? [...places.slice(0, MAX_USES), `${places.length - MAX_USES} more`]
          : places,
      ];
    },
  );
}

export function diffLines(report: DiffReport): string[] {
  return [
    `From ${report.from} to ${report.to}`,
    ...groupsOf(report).flatMap(([title, changes]) => [
      ...(changes.length > 0 ? ['', TITLES[title]] : []),
      ...changes.flatMap((change) => [
        `  ${change.message}${alsoOf(change)}`,
        ...(change.rename?.isGuess
          ? [
              `    To confirm: --rename-map=${JSON.stringify(change.rename.entry)}`,
            ]
          : []),
        ...placesOf(change.uses).map(
          ([project, places]) => `    ${project}: ${places.join(', ')}`,
        ),
      ]),
    ]),
    '',
    summaryOf(report),
    // A name must not start a line of its own, which CI could take for a command.
  ].map((line) => line.replace(/\p{Cc}/gu, ' '));
}

/** Text that can neither format, link nor mention anyone. */
function escaped(text: string): string {
  return text
    .replace(/\p{Cc}/gu, ' ')
    .replace(/[\\`*[\]<>|~&$#]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
    .replace(/@|:(?=\/\/)/g, '$&\u200b');
}

export function diffMarkdown(
  report: DiffReport,
  title = 'Schema changes',
): string {
  const lines = [
    `## ${escaped(title)}`,
    '',
    `From ${escaped(report.from)} to ${escaped(report.to)}. ${summaryOf(report)}`,
    ...groupsOf(report).flatMap(([group, changes]) => [
      ...(changes.length > 0 ? ['', `### ${TITLES[group]}`, ''] : []),
      ...changes.flatMap((change) => [
        `- ${escaped(change.message)}${alsoOf(change)}${change.rename?.isGuess ? ' **This is a guess.**' : ''}`,
        ...placesOf(change.uses).map(
          ([project, places]) =>
            `  - **${escaped(project)}**: ${escaped(places.join(', '))}`,
        ),
      ]),
    ]),
  ];
  return `${lines.join('\n')}\n`;
}

export function forPullRequest(markdown: string): string {
  return markdown.length > MAX_MARKDOWN
    ? `${markdown.slice(0, markdown.lastIndexOf('\n', MAX_MARKDOWN))}\n\nThe rest is in diff.json.\n`
    : markdown;
}
