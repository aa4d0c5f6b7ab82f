import { spawnSync } from 'node:child_process';
import { CODES, fail } from '@nx-schema/model';

/** What git prints, or nothing if it fails. */
export function tryGit(
  cwd: string,
  args: string[],
  input?: string,
): Buffer | undefined {
  const { status, stdout } = spawnSync('git', args, {
    cwd,
    input,
    maxBuffer: 2 ** 31 - 1,
    windowsHide: true,
  });
  return status === 0 ? stdout : undefined;
}

export function git(cwd: string, args: string[], input?: string): Buffer {
  return (
    tryGit(cwd, args, input) ??
    fail(
      CODES.sideInvalid,
      `git ${args[0] ?? ''} has failed. Check that git is installed, and that the workspace is in a repository.`,
    )
  );
}

export function linesOf(
  output: Buffer | undefined,
  separator = '\n',
): string[] {
  return output?.toString().split(separator).filter(Boolean) ?? [];
}

export function commitOf(cwd: string, ref: string): string | undefined {
  return linesOf(
    tryGit(cwd, [
      'rev-parse',
      '--verify',
      '--quiet',
      '--end-of-options',
      `${ref}^{commit}`,
    ]),
  )[0];
}

export function mergeBaseOf(cwd: string, commit: string): string | undefined {
  return linesOf(tryGit(cwd, ['merge-base', commit, 'HEAD']))[0];
}

/** The tags that HEAD has passed, the oldest first. */
export function tagsIn(cwd: string, pattern: string): string[] {
  const order = new Map(
    linesOf(git(cwd, ['rev-list', '--topo-order', 'HEAD'])).map(
      (commit, index) => [commit, index],
    ),
  );
  const format = '--format=%(refname:strip=2) %(objectname) %(*objectname)';
  return linesOf(
    git(cwd, [
      'tag',
      '--list',
      '--merged',
      'HEAD',
      '--sort=version:refname',
      format,
      '--',
      pattern,
    ]),
  )
    .map((line) => line.trim().split(' '))
    .sort(
      (a, b) =>
        (order.get(b.at(-1) ?? '') ?? 0) - (order.get(a.at(-1) ?? '') ?? 0),
    )
    .map(([name = '']) => name);
}

/** Where each file has gone, commit by commit, so that a swap in two commits is followed. With no `to`, up to the work tree. */
export function renamedFiles(
  cwd: string,
  from: string,
  to: string | undefined,
): Map<string, string> {
  const options = [
    '--find-renames',
    '--diff-filter=R',
    '--name-status',
    '--relative',
    '-z',
  ];
  const steps = [
    ...linesOf(
      tryGit(cwd, [
        'log',
        '--reverse',
        '--topo-order',
        '--format=',
        ...options,
        `${from}..${to ?? 'HEAD'}`,
      ]),
      '\0',
    ),
    ...(to ? [] : linesOf(tryGit(cwd, ['diff', ...options, 'HEAD']), '\0')),
  ].filter((field) => field.trim());
  const origins = new Map<string, string>();
  for (let index = 0; index + 2 < steps.length; index += 3) {
    const [old = '', now = ''] = steps.slice(index + 1, index + 3);
    const origin = origins.get(old) ?? old;
    origins.delete(old);
    origins.set(now, origin);
  }
  return new Map([...origins].map(([now, origin]) => [origin, now]));
}
