import { join, posix } from 'node:path';
import {
  findHelpers,
  MARKER_FILE,
  relativePath,
  SNAPSHOT_FOLDER,
  type Config,
} from '@nx-schema/config';
import { DiskFolder } from '../output/disk-folder';
import { keeperIn } from '../output/hand-edits';
import { updateFolder } from '../output/owned-folder';
import { counted, printDiagnostics } from '../output/report';
import { readAnalysedModel } from '../workspace/analysis';
import {
  ANALYSIS_FILES,
  extensionFolderOf,
  GENERATED_FOLDER,
} from '../workspace/layout';
import { hashOfModule } from '../workspace/module-hash';
import {
  renderingOf,
  renderStack,
  type Rendering,
} from '../workspace/render-stack';
import {
  fileInput,
  recordInputs,
  settingInputs,
  type Input,
} from '../workspace/resolved-inputs';
import type { Stack } from '../workspace/schema-projects';
import { executor } from './lib/task';

export default executor<{ force?: boolean }>(async ({ force }, task) => {
  const stack = task.stack();
  const config = task.config(stack.database);
  const rendering = await renderingOf(readAnalysedModel(config), config);
  // Every layer has the same names, so one of them speaks for all.
  if (stack.project.layer === 'entities')
    printDiagnostics(rendering.plan.warnings);
  if (stack.project.layer === 'controllers')
    printDiagnostics(rendering.plan.apiWarnings);

  const folderAt = (path: string): DiskFolder =>
    new DiskFolder(path, task.workspaceRoot);
  const project = folderAt(task.project.root);
  const folder = folderAt(posix.join(project.path, GENERATED_FOLDER));
  const extensions = folderAt(extensionFolderOf(task.project));
  const { written, unchanged, removed } = updateFolder(
    folder,
    await renderStack(stack, rendering, extensions),
    {
      force,
      onEdited: keeperIn(project),
    },
  );
  const reason = recordInputs(
    project,
    await inputsOf(stack, config, rendering, extensions),
  );
  console.log(force ? '--force was given.' : reason);
  console.log(
    `${folder.path}: ${counted(written, 'file')} written, ${unchanged} unchanged, ${removed} removed`,
  );
  return true;
});

async function inputsOf(
  { project, below, database }: Stack,
  config: Config,
  { customisation }: Rendering,
  extensions: DiskFolder,
): Promise<Input[]> {
  const { workspaceRoot } = config;
  const file = (kind: Input['kind'], path: string, from: string): Input =>
    fileInput(kind, workspaceRoot, join(workspaceRoot, path), from);
  const modules = Object.entries({
    hooks: config.hooks,
    templates: findHelpers(config.templates),
  }).map(async ([setting, path]): Promise<Input[]> => {
    const name = path && relativePath(workspaceRoot, path);
    // What esbuild cannot bundle may still load, and has then no hash.
    return name
      ? [
          {
            kind: 'module',
            name,
            from: `"${setting}"`,
            hash: await hashOfModule(workspaceRoot, name).catch(
              () => undefined,
            ),
          },
        ]
      : [];
  });
  return [
    file(
      'model',
      posix.join(database.root, ANALYSIS_FILES.model),
      `${database.name}:analyse`,
    ),
    ...[project, ...below].map(({ root, name }) =>
      file('project', posix.join(root, MARKER_FILE), name),
    ),
    ...(customisation.templates ?? [])
      .filter(({ name }) => name.startsWith(`${project.layer}/`))
      .map((template) => file('template', template.file, '"templates"')),
    ...Object.keys(customisation.snapshots ?? {}).map((name) =>
      file(
        'model',
        posix.join(database.root, SNAPSHOT_FOLDER, `${name}.json`),
        '"versions"',
      ),
    ),
    ...(await Promise.all(modules)).flat(),
    ...(project.layer === 'entities' ? extensions.list().sort() : []).map(
      (name) =>
        fileInput(
          'class',
          workspaceRoot,
          join(workspaceRoot, extensions.path, name),
          project.name,
          extensions.read(name),
        ),
    ),
    ...settingInputs(config),
  ];
}
