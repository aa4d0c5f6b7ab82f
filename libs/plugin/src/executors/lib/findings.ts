import { posix } from 'node:path';
import {
  githubReport,
  sarifReport,
  terminalReport,
  type LinesOf,
  type Located,
  type Rule,
} from '@nx-schema/analysis';
import { CONFIG_FILE, decodeText } from '@nx-schema/config';
import { DiskFolder } from '../../output/disk-folder';
import { counted } from '../../output/report';
import { diskReader } from '../../workspace/schema-projects';
import type { Task } from './task';

export type Format = 'terminal' | 'github';

/** Writes findings as JSON and as SARIF, and prints them. */
export function reportFindings(
  { workspaceRoot, project }: Task,
  findings: Located[],
  rules: Rule[],
  files: Record<'json' | 'sarif', string>,
  format: Format | undefined,
  more: object = {},
): { counts: string; errors: number } {
  const [errors = 0, warnings = 0, notes = 0] = [
    'error',
    'warning',
    'note',
  ].map(
    (level) => findings.filter(({ severity }) => severity === level).length,
  );
  const folder = new DiskFolder(project.root, workspaceRoot);
  const write = (file: string, report: object): void => {
    folder.write(file, `${JSON.stringify(report, null, 2)}\n`);
  };
  write(files.json, {
    formatVersion: 1,
    summary: { errors, warnings, notes, ...more },
    findings,
  });
  write(
    files.sarif,
    sarifReport(findings, rules, posix.join(project.root, CONFIG_FILE)),
  );
  const isGithub = format
    ? format === 'github'
    : process.env.GITHUB_ACTIONS === 'true';
  const lines = [
    ...terminalReport(findings, sourceReader(workspaceRoot)),
    ...(isGithub ? githubReport(findings) : []),
  ];
  if (lines.length > 0) console.log(lines.join('\n'));
  return {
    counts: `${counted(errors, 'error')}, ${counted(warnings, 'warning')} and ${counted(notes, 'note')}`,
    errors,
  };
}

export function sourceReader(workspaceRoot: string): LinesOf {
  const files = new Map<string, string[]>();
  return (file) => {
    const lines =
      files.get(file) ??
      decodeText(diskReader(workspaceRoot)(file) ?? Buffer.alloc(0)).split(
        '\n',
      );
    files.set(file, lines);
    return lines;
  };
}
