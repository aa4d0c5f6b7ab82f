import { decodeText, type Config } from '@nx-schema/config';
import { CODES, fail } from '@nx-schema/model';
import { parse } from 'jsonc-parser';
import { commitOf, mergeBaseOf } from '../git/git';
import { diskReader } from '../workspace/schema-projects';
import { readCommit, type Side } from './side';

/** Where this branch left the base, as `nx affected` finds it. */
export function readDefaultBase(config: Config): Promise<Side> {
  const { workspaceRoot } = config;
  const settings = parse(
    decodeText(diskReader(workspaceRoot)('nx.json') ?? Buffer.alloc(0)),
  ) as
    { defaultBase?: string; affected?: { defaultBase?: string } } | undefined;
  const base =
    process.env.NX_BASE ||
    (settings?.defaultBase ?? settings?.affected?.defaultBase ?? 'main');
  const commit =
    commitOf(workspaceRoot, base) ??
    commitOf(workspaceRoot, `origin/${base}`) ??
    fail(
      CODES.sideInvalid,
      `The base ${JSON.stringify(base)} is no git ref here. Fetch it, set "defaultBase" in nx.json, or give --from.`,
    );
  return readCommit(config, mergeBaseOf(workspaceRoot, commit) ?? commit, base);
}
