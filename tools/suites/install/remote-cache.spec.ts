import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPO_ROOT, Workspace } from '@nx-schema/testing';
import { globSync } from 'tinyglobby';
import { startApi } from '../../start-api';

const OUTPUTS = [
  '**/.schema/**',
  '**/generated/**',
  'apps/*/docs/**',
  'apps/*/dist/**',
];

function outputsOf({ root }: Workspace) {
  const files = globSync(OUTPUTS, {
    cwd: root,
    dot: true,
    ignore: ['node_modules/**', '.nx/**'],
  });
  return new Map(
    files.sort().map((file) => [file, readFileSync(join(root, file), 'utf8')]),
  );
}

it('runs no cacheable task in a second clone, at another path, in another locale and time zone', async () => {
  const first = Workspace.linked();
  for (const name of ['db', 'staff'])
    cpSync(join(REPO_ROOT, 'apps', name), first.path(`apps/${name}`), {
      recursive: true,
      filter: (path) => !/\/(\.schema|docs|generated)$/.test(path),
    });
  // Swedish sorts these otherwise than English does.
  first.write({
    'apps/db/sql/letters.sql': `CREATE TABLE "ärende" (id int PRIMARY KEY, at timestamptz DEFAULT '2020-01-01 12:00'); CREATE TABLE zon (id int PRIMARY KEY)`,
  });
  first.nx('g', 'schema:client', '--project=db', '--skipInstall');
  first.nx('g', 'schema:entities', '--project=staff', '--skipInstall');
  first.commit();

  const cloneOf = (env: object) => {
    const clone = Workspace.linked();
    clone.run('git', 'fetch', '--quiet', first.root, 'main');
    clone.run('git', 'reset', '--quiet', '--hard', 'FETCH_HEAD');
    Object.assign(clone.env, env);
    return clone;
  };
  const targets = ['run-many', '-t', 'build', 'typecheck', 'test', 'usages'];
  const elsewhere = { LC_ALL: 'sv_SE.UTF-8', TZ: 'Pacific/Auckland' };
  const cache = await startApi(
    ['--import', 'tsx', 'tools/servers/nx-cache.ts'],
    REPO_ROOT,
    process.env,
  );
  try {
    const shared = { NX_SELF_HOSTED_REMOTE_CACHE_SERVER: cache.url };
    const [one, two] = [
      cloneOf({ ...shared, LC_ALL: 'en_US.UTF-8', TZ: 'America/Lima' }),
      cloneOf({ ...shared, ...elsewhere }),
    ];
    const { ran } = one.tasks(...targets);
    expect(ran).toEqual(
      expect.arrayContaining([
        'db:analyse',
        'db:docs',
        'staff:triggers',
        'db-api:build',
      ]),
    );

    const isCacheable = (id: string) =>
      !/:fingerprint$|-(entities|repositories|client):build$/.test(id);
    const second = two.tasks(...targets);
    expect(second.ran.filter(isCacheable)).toEqual([]);
    expect(second.cached).toEqual(ran.filter(isCacheable));
    expect(outputsOf(two)).toEqual(outputsOf(one));

    // What it took from the cache is what it would have made.
    const alone = cloneOf(elsewhere);
    alone.nx('run-many', '-t', 'build', 'usages');
    const made = outputsOf(alone);
    expect(made).toEqual(outputsOf(one));
    expect([...made].filter(([, text]) => text.includes(alone.root))).toEqual(
      [],
    );
  } finally {
    await cache.stop();
  }
});
