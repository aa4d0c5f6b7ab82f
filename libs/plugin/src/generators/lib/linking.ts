import { posix } from 'node:path';
import { CODES, fail } from '@nx-schema/model';
import { detectPackageManager, type Tree } from '@nx/devkit';
import picomatch from 'picomatch';
import { parseDocument } from 'yaml';
import type { GeneratedProject } from '../../workspace/schema-projects';
import { addToJsonList, createFile, getJson, setJson } from './edit-files';

const PNPM_WORKSPACE = 'pnpm-workspace.yaml';

/** The tsconfig that projects extend, if the workspace has one. */
export function baseTsConfig(tree: Tree): string | undefined {
  // A root config that only lists references has nothing to inherit.
  return ['tsconfig.base.json', 'tsconfig.json'].find(
    (file) =>
      tree.exists(file) &&
      (file.includes('base') || getJson(tree, file, ['compilerOptions'])),
  );
}

/** Whether projects find each other as packages rather than by tsconfig paths. */
export function usesPackageWorkspaces(tree: Tree): boolean {
  const base = baseTsConfig(tree);
  const paths = base
    ? getJson(tree, base, ['compilerOptions', 'paths'])
    : undefined;
  return (
    workspaceGlobs(tree) !== undefined && Object.keys(paths ?? {}).length === 0
  );
}

export function linkByPath(
  tree: Tree,
  { root, importPath }: GeneratedProject,
): void {
  const base = baseTsConfig(tree) ?? 'tsconfig.base.json';
  createFile(tree, base, { compilerOptions: { paths: {} } });
  const baseUrl = getJson(tree, base, ['compilerOptions', 'baseUrl']);
  const path = ['compilerOptions', 'paths', importPath];
  const entry = `./${posix.relative(posix.join('/', typeof baseUrl === 'string' ? baseUrl : '.'), `/${root}/src/index.ts`)}`;
  const taken = getJson(tree, base, path) as string[] | undefined;
  if (taken && posix.normalize(taken[0] ?? '') !== posix.normalize(entry)) {
    fail(
      CODES.projectInvalid,
      `${base} already maps ${importPath}. Choose another --importPath.`,
    );
  }
  setJson(tree, base, path, [entry]);
}

export function linkAsPackage(
  tree: Tree,
  { name, root, importPath }: GeneratedProject,
  below: GeneratedProject[],
): void {
  const version = ['pnpm', 'bun'].includes(detectPackageManager(tree.root))
    ? 'workspace:*'
    : '*';
  createFile(tree, posix.join(root, 'package.json'), {
    name: importPath,
    version: '0.0.0',
    private: true,
    type: 'module',
    main: './src/index.ts',
    types: './src/index.ts',
    exports: { '.': './src/index.ts', './package.json': './package.json' },
    nx: { name },
    dependencies: Object.fromEntries(
      below.map((project) => [project.importPath, version]),
    ),
  });

  const globs = (workspaceGlobs(tree) ?? [])
    .filter((glob) => !glob.startsWith('!'))
    .map((glob) => posix.normalize(glob));
  if (globs.length > 0 && picomatch(globs)(root)) return;
  if (tree.exists(PNPM_WORKSPACE)) {
    const document = parseDocument(tree.read(PNPM_WORKSPACE, 'utf8') ?? '');
    document.addIn(['packages'], root);
    tree.write(PNPM_WORKSPACE, document.toString());
  } else {
    const isList = Array.isArray(getJson(tree, 'package.json', ['workspaces']));
    addToJsonList(
      tree,
      'package.json',
      isList ? ['workspaces'] : ['workspaces', 'packages'],
      root,
    );
  }
}

function workspaceGlobs(tree: Tree): string[] | undefined {
  // pnpm keeps its settings in this file too, so it may list no packages.
  const declared: unknown = tree.exists(PNPM_WORKSPACE)
    ? parseDocument(tree.read(PNPM_WORKSPACE, 'utf8') ?? '').toJS()
    : getJson(tree, 'package.json', ['workspaces']);
  return Array.isArray(declared)
    ? (declared as string[])
    : ((declared as { packages?: string[] | null } | null | undefined)
        ?.packages ?? undefined);
}
