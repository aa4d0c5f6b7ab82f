import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import {
  CONFIG_FILE,
  loadConfig,
  MARKER_FILE,
  type Config,
  type Overrides,
} from '@nx-schema/config';
import { SchemaError } from '@nx-schema/model';
import type { ExecutorContext, PromiseExecutor } from '@nx/devkit';
import { printDiagnostics } from '../../output/report';
import { showingProgress } from '../../output/show-progress';
import {
  diskReader,
  SchemaProjects,
  type Project,
  type Stack,
} from '../../workspace/schema-projects';

export interface Task {
  workspaceRoot: string;
  project: Project;
  isVerbose: boolean;
  allProjects: Project[];
  schemaProjects(): SchemaProjects;
  hasTarget: (name: string) => boolean;
  /** The flags, unchecked, that another target of this project has in this run. */
  flagsOf: (name: string) => Record<string, unknown>;
  /** The config of a database project: by default, of the task's own. */
  config(database?: Project, overrides?: Overrides): Config;
  /** What the task's generated project stands on. */
  stack(): Stack;
}

/** An executor that fails with diagnostics, and no stack, on a user's mistake. */
export function executor<Options>(
  run: (options: Options, task: Task) => Promise<boolean> | boolean,
): PromiseExecutor<Options> {
  return async (options, context) => {
    try {
      return {
        success: await showingProgress(() => run(options, taskOf(context))),
      };
    } catch (thrown) {
      if (!(thrown instanceof SchemaError)) throw thrown;
      printDiagnostics(thrown.diagnostics);
      return { success: false };
    }
  };
}

function taskOf({
  root: workspaceRoot,
  projectName = '',
  isVerbose,
  taskGraph,
  projectsConfigurations: { projects },
}: ExecutorContext): Task {
  const project = {
    name: projectName,
    root: projects[projectName]?.root ?? '.',
  };
  const allProjects = Object.entries(projects).map(([name, { root }]) => ({
    name,
    root,
  }));
  const schemaProjects = (): SchemaProjects => {
    const files = allProjects
      .flatMap(({ root }) => [
        posix.join(root, CONFIG_FILE),
        posix.join(root, MARKER_FILE),
      ])
      .filter((file) => existsSync(join(workspaceRoot, file)));
    return new SchemaProjects(workspaceRoot, files, diskReader(workspaceRoot));
  };
  return {
    workspaceRoot,
    project,
    isVerbose,
    hasTarget: (name) => projects[projectName]?.targets?.[name] !== undefined,
    flagsOf: (name) =>
      Object.values(taskGraph?.tasks ?? {}).find(
        ({ target }) =>
          target.project === projectName && target.target === name,
      )?.overrides ?? {},
    config: (database = project, overrides = {}) =>
      loadConfig(
        join(workspaceRoot, database.root, CONFIG_FILE),
        overrides,
        workspaceRoot,
      ),
    allProjects,
    schemaProjects,
    stack: () => schemaProjects().stackOf(project),
  };
}
