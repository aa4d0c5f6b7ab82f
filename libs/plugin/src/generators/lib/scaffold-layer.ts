import { posix } from 'node:path';
import { importedLayers, starterFilesFor } from '@nx-schema/codegen';
import { MARKER_FILE, type Layer } from '@nx-schema/config';
import { CODES, fail } from '@nx-schema/model';
import { offsetFromRoot, type Tree } from '@nx/devkit';
import { BUNDLE_FILE, GENERATED_FOLDER } from '../../workspace/layout';
import type {
  GeneratedProject,
  Project,
  SchemaProjects,
  Stack,
} from '../../workspace/schema-projects';
import { addToJsonList, createFile, getJson, setLine } from './edit-files';
import {
  baseTsConfig,
  linkAsPackage,
  linkByPath,
  usesPackageWorkspaces,
} from './linking';
import { schemaReference } from '../../workspace/installation';
import { placeProject, usesPrettier } from './new-project';

export interface Placement {
  name?: string;
  directory?: string;
  importPath?: string;
}

/** @param below The generated projects that it will stand on, the nearest first. */
export function scaffoldLayer(
  tree: Tree,
  projects: SchemaProjects,
  layer: Layer,
  { database, below }: { database: Project; below: GeneratedProject[] },
  placement: Placement,
): Stack {
  const isApp = layer === 'controllers';
  const name =
    placement.name ??
    `${database.name.replace(/^@.*\//, '')}-${isApp ? 'api' : layer}`;
  const { root } = placeProject(
    tree,
    projects,
    name,
    placement.directory ?? `${isApp ? 'apps' : 'libs'}/${name}`,
  );
  const marker = {
    layer,
    from: (below[0] ?? database).name,
    importPath: placement.importPath ?? defaultImportPath(tree, name),
  };
  if (
    !/^(@[\w.-]*\/)?[\p{L}\p{N}_][\p{L}\p{N}_./-]*$/u.test(marker.importPath)
  ) {
    fail(
      CODES.projectInvalid,
      `${JSON.stringify(marker.importPath)} cannot be imported. Give --importPath a package name, such as @acme/${name}.`,
    );
  }
  const project = { name, root, ...marker };
  const inProject = (file: string): string => posix.join(root, file);

  const asPackage = usesPackageWorkspaces(tree);
  if (asPackage)
    linkAsPackage(
      tree,
      project,
      below.filter((lower) => importedLayers(layer).includes(lower.layer)),
    );
  else {
    linkByPath(tree, project);
    createFile(tree, inProject('project.json'), {
      name,
      $schema: `${offsetFromRoot(root)}node_modules/nx/schemas/project-schema.json`,
    });
  }
  createFile(tree, inProject(MARKER_FILE), {
    $schema: schemaReference(tree.root, root, 'project'),
    ...marker,
  });
  createFile(
    tree,
    inProject('tsconfig.json'),
    tsConfigFor(tree, project, asPackage),
  );
  for (const { path, content } of starterFilesFor(layer))
    createFile(tree, inProject(`src/${path}`), content);

  if (isApp)
    setLine(tree, inProject('.gitignore'), `/${posix.dirname(BUNDLE_FILE)}`);
  // Reformatted in another style, the code would look stale to `nx sync:check`.
  if (usesPrettier(tree)) {
    setLine(tree, '.prettierignore', `/${inProject(GENERATED_FOLDER)}`);
  }
  if (asPackage && usesProjectReferences(tree)) {
    setLine(tree, inProject('.gitignore'), '/out-tsc');
    if (getJson(tree, 'tsconfig.json', ['references']))
      addToJsonList(tree, 'tsconfig.json', ['references'], {
        path: `./${root}`,
      });
  }
  return { project, below, database };
}

/** Like Nx's own generators, it takes the scope of the root package. */
function defaultImportPath(tree: Tree, name: string): string {
  const scope =
    /^@[^/]+\//.exec(String(getJson(tree, 'package.json', ['name'])))?.[0] ??
    '';
  return scope + name;
}

function usesProjectReferences(tree: Tree): boolean {
  return (
    getJson(tree, baseTsConfig(tree) ?? 'tsconfig.base.json', [
      'compilerOptions',
      'composite',
    ]) === true
  );
}

/** It states all that generated code needs, whatever the workspace's config says. */
function tsConfigFor(
  tree: Tree,
  { root, layer }: GeneratedProject,
  asPackage: boolean,
): object {
  const base = baseTsConfig(tree);
  return {
    extends: base && offsetFromRoot(root) + base,
    compilerOptions: {
      target: 'es2022',
      lib: layer === 'client' ? ['es2022', 'dom', 'dom.iterable'] : ['es2022'],
      module: asPackage ? 'nodenext' : 'preserve',
      moduleResolution: asPackage ? 'nodenext' : 'bundler',
      types: layer === 'entities' || layer === 'client' ? [] : ['node'],
      strict: true,
      skipLibCheck: true,
      ...(asPackage && usesProjectReferences(tree)
        ? {
            rootDir: 'src',
            outDir: 'out-tsc',
            tsBuildInfoFile: 'out-tsc/.tsbuildinfo',
          }
        : { noEmit: true }),
    },
    include: ['src'],
    exclude: ['src/**/*.spec.ts', 'src/**/*.test.ts'],
  };
}
