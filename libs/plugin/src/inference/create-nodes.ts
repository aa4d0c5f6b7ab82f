import { posix } from 'node:path';
import { CONFIG_FILE, MARKER_FILE } from '@nx-schema/config';
import type { CreateNodes, CreateNodesResultArray } from '@nx/devkit';
import { installedName } from '../workspace/installation';
import {
  diskReader,
  PROJECT_FILES,
  SchemaProjects,
  type Project,
} from '../workspace/schema-projects';
import type { InferenceContext, InferredProject } from './context';
import { databaseProject } from './database-project';
import { generatedProject } from './generated-project';

/** A faulty config never breaks the graph: its project's own targets report it. */
export const createNodes: CreateNodes = [
  PROJECT_FILES,
  (files, _options, { workspaceRoot, nxJsonConfiguration }) => {
    const projects = new SchemaProjects(
      workspaceRoot,
      files,
      diskReader(workspaceRoot),
    );
    const context: InferenceContext = {
      workspaceRoot,
      plugin: installedName(workspaceRoot),
      projects,
      namedInputs: nxJsonConfiguration.namedInputs ?? {},
    };
    const node = (
      { name, root }: Project,
      file: string,
      inferred: InferredProject,
    ): CreateNodesResultArray[number] => [
      posix.join(root, file),
      { projects: { [root]: { name, ...inferred } } },
    ];
    return [
      ...projects.databases.map((project) =>
        node(project, CONFIG_FILE, databaseProject(project, context)),
      ),
      ...projects.generated.map((project) =>
        node(project, MARKER_FILE, generatedProject(project, context)),
      ),
    ];
  },
];
