import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  dac,
  REPO_ROOT,
  tempFolder,
  Workspace,
  zipOf,
  type Files,
} from '@nx-schema/testing';

const SOURCES = {
  'npm pack': () => {
    const folder = tempFolder();
    const output = execFileSync(
      'npm',
      ['pack', '--silent', '--pack-destination', folder],
      { cwd: REPO_ROOT, encoding: 'utf8' },
    );
    return `file:${join(folder, output.trim().split('\n').at(-1)!)}`;
  },
  // A repository of the files as they are now, so that uncommitted work is tested too.
  'a git URL': () => {
    const repository = new Workspace({});
    const files = execFileSync(
      'git',
      ['ls-files', '-z', '--cached', '--others', '--exclude-standard'],
      { cwd: REPO_ROOT, encoding: 'utf8' },
    );
    for (const file of files
      .split('\0')
      .filter((file) => file && existsSync(join(REPO_ROOT, file)))) {
      cpSync(join(REPO_ROOT, file), repository.path(file));
    }
    repository.commit();
    return `git+${pathToFileURL(repository.root).href}#${repository.run('git', 'rev-parse', 'HEAD').trim()}`;
  },
};

const PATHS = {
  'tsconfig.base.json': { compilerOptions: { strict: true, paths: {} } },
};
const REFERENCES = {
  'tsconfig.base.json': {
    compilerOptions: {
      composite: true,
      declarationMap: true,
      emitDeclarationOnly: true,
      module: 'nodenext',
      strict: true,
      noUnusedLocals: true,
    },
  },
  'tsconfig.json': {
    extends: './tsconfig.base.json',
    files: [],
    references: [],
  },
};

interface Setup {
  manager: 'npm' | 'pnpm';
  linking: 'tsconfig paths' | 'workspaces';
  source: keyof typeof SOURCES;
  alias: string;
  node: string;
}

/** The folder of that version's binary. */
function installNode(version: string) {
  const folder = tempFolder({ 'package.json': {} });
  execFileSync('npm', ['install', '--silent', `node@^${version}`], {
    cwd: folder,
  });
  return join(folder, 'node_modules/node/bin');
}

function newWorkspace({ manager, linking, node }: Setup, location: string) {
  const packages = linking === 'workspaces';
  const files: Files = {
    'package.json': {
      name: '@acme/source',
      private: true,
      devDependencies: { nx: '~24.1.1' },
      ...(packages && manager === 'npm' && { workspaces: ['libs/*'] }),
    },
    // pnpm runs the build of a package from git only where that very commit is allowed to.
    ...(manager === 'pnpm' && {
      'pnpm-workspace.yaml': `${packages ? "packages:\n  - 'libs/*'\n" : ''}onlyBuiltDependencies:\n  - 'nx-schema@${location}'\n`,
    }),
    ...(packages ? REFERENCES : PATHS),
  };
  const workspace = new Workspace(files);
  workspace.env.PATH = [installNode(node), workspace.env.PATH].join(delimiter);
  expect(workspace.run('node', '--version')).toMatch(`v${node}.`);
  workspace.run(manager, 'install');
  return workspace;
}

it.each<Setup>([
  {
    manager: 'npm',
    linking: 'tsconfig paths',
    source: 'npm pack',
    alias: 'schema',
    node: '20',
  },
  {
    manager: 'npm',
    linking: 'workspaces',
    source: 'a git URL',
    alias: 'schema',
    node: '22',
  },
  {
    manager: 'pnpm',
    linking: 'workspaces',
    source: 'npm pack',
    alias: 'nx-schema',
    node: '24',
  },
  {
    manager: 'pnpm',
    linking: 'tsconfig paths',
    source: 'a git URL',
    alias: 'schema',
    node: '22',
  },
])(
  'works from $source as $alias, with $manager and $linking, on Node $node',
  async (setup) => {
    const { alias, linking, source } = setup;
    const location = SOURCES[source]();
    const workspace = newWorkspace(setup, location);
    workspace.nx('add', `${alias}@${location}`);
    expect(workspace.json('nx.json').plugins).toEqual([alias]);

    workspace.nx('g', `${alias}:database`);
    workspace.write({
      'apps/db/sql/extras.sql':
        'CREATE EXTENSION vector; CREATE EXTENSION citext; ALTER TABLE examples ADD v vector(2), ADD c citext;',
    });
    workspace.nx('g', `${alias}:entities`);
    workspace.nx('run', 'db:analyse');
    expect(workspace.json('apps/db/.schema/model.json').tables).toMatchObject([
      { name: 'examples' },
    ]);
    expect(workspace.exists('libs/db-entities/package.json')).toBe(
      linking === 'workspaces',
    );

    workspace.nx('g', `${alias}:client`);
    workspace.write({
      'libs/db-repositories/src/script.ts': `import { importDatabase } from '${alias}/api';
      // @ts-expect-error The model has a type, and it is not any.
      export const count = async (): Promise<string> => (await importDatabase('')).tables.length;`,
    });
    workspace.nx('run-many', '-t', 'typecheck', 'build', 'test');
    expect(workspace.tasks('run-many', '-t', 'generate').ran).toEqual([]);
    workspace.nx('sync:check');

    workspace.write({
      'shop.dacpac': await zipOf({
        'model.xml': dac.model([
          dac.table('[dbo].[Cups]', dac.column('[dbo].[Cups].[Ml]', '[int]')),
        ]),
      }),
    });
    workspace.nx('g', `${alias}:database`, 'shop', '--dacpac=shop.dacpac');
    workspace.nx('run', 'shop:analyse');
    expect(workspace.json('apps/shop/.schema/model.json').tables).toMatchObject(
      [{ name: 'Cups' }],
    );

    const api = await workspace.serve('db-api');
    try {
      const response = await api.request('POST', '/api/examples', {
        title: 'one',
        v: '[1,2]',
      });
      expect(await response.json()).toMatchObject({ id: 1, v: '[1,2]' });
    } finally {
      await api.stop();
    }
  },
);
