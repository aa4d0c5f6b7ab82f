import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { CODES, fail, isGeneratedText, type Position } from '@nx-schema/model';
import type { Config } from './config';
import type { Generation } from './generation';
import { isInside, relativePath } from './paths';

/** In the order in which their objects are deployed. */
export const STAGES = ['views', 'triggers', 'procedures'] as const;
export type Stage = (typeof STAGES)[number];

/** Relative to the project: a folder for each stage, and the file of the script. */
export type SqlOutputs = Record<Stage | 'deploy', string>;

export function resolveOutputs(
  generation: Generation,
  positionOf: (section: keyof SqlOutputs) => Position,
): SqlOutputs {
  const outputs: Partial<SqlOutputs> = {};
  for (const section of [...STAGES, 'deploy'] as const) {
    const path = posix
      .normalize(generation[section].output.replaceAll('\\', '/'))
      .replace(/\/$/, '');
    const refuse = (fault: string): never =>
      fail(
        CODES.configInvalid,
        `"${section}.output" ${fault}`,
        positionOf(section),
      );
    if (/^(\.\.?($|\/)|\/|\w:)|[*?()[\]{}!|]/.test(path))
      refuse(
        'has to be a plain path below the project, as in "generated/sql".',
      );
    const rival = Object.entries(outputs).find(
      ([, other]) =>
        isInside(other.toLowerCase(), path.toLowerCase()) ||
        isInside(path.toLowerCase(), other.toLowerCase()),
    );
    if (rival)
      refuse(
        `overlaps "${rival[0]}.output". Nx replaces each as a whole, so give each a place of its own.`,
      );
    outputs[section] = path;
  }
  return outputs as SqlOutputs;
}

/** Whether we wrote this file, which is then no part of the source. */
export function isGeneratedSql(
  { projectRoot, sqlOutputs }: Pick<Config, 'projectRoot' | 'sqlOutputs'>,
  file: string,
): boolean {
  const way = `${relativePath(projectRoot, file)}/`.toLowerCase();
  return (
    Object.values(sqlOutputs).some((output) =>
      way.startsWith(`${output.toLowerCase()}/`),
    ) && isGeneratedText(readFileSync(file, 'utf8'))
  );
}
