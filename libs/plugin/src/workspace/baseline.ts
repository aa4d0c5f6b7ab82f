import { join } from 'node:path';
import { identityOf, type Finding } from '@nx-schema/analysis';
import {
  decodeText,
  parseJsonFile,
  relativePath,
  type Config,
} from '@nx-schema/config';
import { CODES, fail, startOf } from '@nx-schema/model';
import { diskReader } from './schema-projects';

type Entry = Pick<Finding, 'code' | 'schema' | 'name' | 'part'>;

/** A line for each finding, so that a review sees what is accepted. */
export function baselineText(findings: Finding[]): string {
  const lines = new Set(
    findings.map(
      ({ code, schema, name, part }) =>
        `\n    ${JSON.stringify({ code, schema, name, part })}`,
    ),
  );
  return `{\n  "formatVersion": 1,\n  "findings": [${[...lines].join()}\n  ]\n}\n`;
}

/** The `identityOf` each accepted finding. */
export function readBaseline({
  projectRoot,
  workspaceRoot,
  generation: { validation },
}: Config): Set<string> {
  const bytes = diskReader(projectRoot)(validation.baseline);
  if (!bytes) return new Set();
  const file = relativePath(
    workspaceRoot,
    join(projectRoot, validation.baseline),
  );
  const { formatVersion, findings } =
    parseJsonFile<Record<string, unknown> | null>(decodeText(bytes), file)
      .value ?? {};
  if (
    formatVersion === 1 &&
    Array.isArray(findings) &&
    !findings.includes(null)
  )
    return new Set((findings as Entry[]).map(identityOf));
  return fail(
    CODES.configUnreadable,
    'This is not a baseline of format 1. Restore it, or remove it and run the baseline target.',
    startOf(file),
  );
}
