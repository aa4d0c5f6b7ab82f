import type { Config } from '@nx-schema/config';
import picomatch from 'picomatch';
import { readUserCode } from '../workspace/user-code';

const MAY_HOLD_SQL =
  /\b(select\b[^]*\bfrom|insert\b[^]*\binto|update\b[^]*\bset|delete\s+from|merge\s+into|truncate\s+table)\b/i;

/** The files that `usages` looks at. It passes over most at a glance, and so an edit to one of those keeps its cache. */
export function scannedCode({
  workspaceRoot,
  generation: { usages },
}: Config): [path: string, text: string][] {
  const isChosen = picomatch(usages.include, {
    ignore: usages.exclude,
    dot: true,
  });
  return [...readUserCode(workspaceRoot).files].filter(
    ([path, text]) => isChosen(path) && MAY_HOLD_SQL.test(text),
  );
}
