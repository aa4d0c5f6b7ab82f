// The folder in which the benchmark installs its peers and keeps its workspaces.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const REPO = resolve(__dirname, '../..');
export const ROOT = join(tmpdir(), 'nx-schema-bench');
export const MODULES = join(ROOT, 'node_modules');
export const NX = [process.execPath, join(MODULES, 'nx/dist/bin/nx.js')];

export const ENV: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(nx_|ci$|node_options$|npm_(?!config_(registry|cache)))/i.test(name),
    ),
  ),
  NX_DAEMON: 'false',
  NX_TUI: 'false',
  // Prisma would ask its maker for updates.
  CHECKPOINT_DISABLE: '1',
};

const PEERS = {
  'kysely-codegen': '~0.20.0',
  '@mikro-orm/core': '6.6.16',
  '@mikro-orm/postgresql': '6.6.16',
  '@mikro-orm/entity-generator': '6.6.16',
  prisma: '~7.10.0',
  '@prisma/client': '~7.10.0',
  autocannon: '^8',
};

export function write(
  folder: string,
  files: Iterable<[string, string | object]>,
): void {
  for (const [name, content] of files) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'string' ? content : JSON.stringify(content, null, 2),
    );
  }
}

export function remove(...path: string[]): void {
  rmSync(join(...path), { recursive: true, force: true });
}

export function run(
  cwd: string,
  [command = '', ...args]: string[],
  env?: NodeJS.ProcessEnv,
): void {
  execFileSync(command, args, {
    cwd,
    env: { ...ENV, ...env },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** Installs the peers once, and copies the plugin as it is built now. */
export function install(): void {
  const own = JSON.parse(
    readFileSync(join(REPO, 'package.json'), 'utf8'),
  ) as Record<string, Record<string, string> | undefined>;
  const shared = [
    'nx',
    'typescript',
    'kysely',
    'fastify',
    '@types/node',
    '@types/pg',
  ].map((name) => [name, own.devDependencies?.[name]] as const);
  const manifest = JSON.stringify({
    private: true,
    dependencies: {
      ...own.dependencies,
      ...Object.fromEntries(shared),
      ...PEERS,
    },
    overrides: own.overrides,
  });
  const stamp = join(MODULES, '.installed');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== manifest) {
    write(ROOT, [['package.json', manifest]]);
    run(ROOT, [
      'npm',
      'install',
      '--no-audit',
      '--no-fund',
      '--legacy-peer-deps',
      '--loglevel=error',
    ]);
    writeFileSync(stamp, manifest);
  }
  remove(MODULES, 'schema');
  for (const name of [
    'package.json',
    'generators.json',
    'executors.json',
    'dist',
    'schemas',
  ])
    cpSync(join(REPO, name), join(MODULES, 'schema', name), {
      recursive: true,
    });
}

export function emptyFolder(name: string): string {
  remove(ROOT, name);
  mkdirSync(join(ROOT, name), { recursive: true });
  return join(ROOT, name);
}

export function emptyWorkspace(name: string): string {
  const root = emptyFolder(name);
  write(
    root,
    Object.entries({
      'package.json': {
        name: '@bench/source',
        private: true,
        devDependencies: { nx: '*', schema: '*' },
      },
      'nx.json': {
        analytics: false,
        neverConnectToCloud: true,
        cacheDirectory: '.nx/cache',
      },
      '.gitignore': 'node_modules\n.nx\n',
    }),
  );
  symlinkSync(MODULES, join(root, 'node_modules'));
  run(root, ['git', 'init', '--quiet']);
  return root;
}

/** A workspace with the layers up to this one, over a database with these settings and files. */
export function workspace(
  name: string,
  layer: string,
  config: object,
  files = new Map<string, string>(),
): string {
  const root = emptyWorkspace(name);
  // Scaffolded over the starter table, so that the size of the schema costs nothing here.
  run(root, [
    ...NX,
    'g',
    'schema:database',
    '--provider=mssql',
    '--outputStrategy=intermediate',
  ]);
  run(root, [...NX, 'g', `schema:${layer}`, '--skipInstall']);
  remove(root, 'apps/db/sql');
  write(join(root, 'apps/db'), [
    ['schema.config.json', { outputStrategy: 'intermediate', ...config }],
  ]);
  write(join(root, 'apps/db/sql'), files);
  return root;
}
