import { posix } from 'node:path';
import { findHelpers, MARKER_FILE, relativePath } from '@nx-schema/config';
import { SchemaError } from '@nx-schema/model';
import type { TargetConfiguration } from '@nx/devkit';
import {
  ANALYSIS_FILES,
  ANALYSIS_FOLDER,
  extensionFolderOf,
  BUNDLE_FILE,
  GENERATED_FOLDER,
} from '../workspace/layout';
import type { Project, Stack } from '../workspace/schema-projects';
import {
  configInputs,
  moduleInputs,
  pluginInputs,
  probeInput,
  tryConfigOf,
  versionInputs,
  workspaceInput,
  type InferenceContext,
  type InferredProject,
  type Inputs,
} from './context';
import { cleanTarget } from './database-project';

const GENERATED_FILES = `{projectRoot}/${GENERATED_FOLDER}/**/*`;

export function generatedProject(
  project: Project,
  context: InferenceContext,
): InferredProject {
  const stack = tryStackOf(project, context);
  if (!stack)
    return {
      targets: {
        generate: { executor: `${context.plugin}:generate`, cache: false },
      },
    };

  const isApp = stack.project.layer === 'controllers';
  return {
    projectType: isApp ? 'application' : 'library',
    implicitDependencies: [stack.database, ...stack.below].map(
      ({ name }) => name,
    ),
    // Whoever depends on us hashes what was generated, git-ignored or not.
    namedInputs: {
      default: [
        ...workspaceInput(context, 'default'),
        `!${GENERATED_FILES}`,
        `!{projectRoot}/${ANALYSIS_FOLDER}/**/*`,
        { fileset: GENERATED_FILES, includeIgnored: true },
      ],
    },
    targets: {
      generate: generateTarget(stack, context),
      typecheck: typecheckTarget(context),
      ...(isApp
        ? {
            build: bundleTarget(context),
            serve: serveTarget(context),
            test: testTarget(context),
          }
        : { build: libraryBuildTarget() }),
      clean: cleanTarget(context),
    },
  };
}

function tryStackOf(
  project: Project,
  { projects }: InferenceContext,
): Stack | undefined {
  try {
    return projects.stackOf(project);
  } catch (thrown) {
    if (thrown instanceof SchemaError) return undefined;
    throw thrown;
  }
}

function generateTarget(
  { project, below, database }: Stack,
  context: InferenceContext,
): TargetConfiguration {
  const config = tryConfigOf(context, database);
  const templates =
    config &&
    posix.join(
      '{workspaceRoot}',
      relativePath(context.workspaceRoot, config.templates),
      project.layer,
      '**/*',
    );
  return {
    executor: `${context.plugin}:generate`,
    cache: true,
    dependsOn: [{ projects: [database.name], target: 'analyse' }, '^generate'],
    inputs: [
      { dependentTasksOutputFiles: `**/${ANALYSIS_FILES.model}` },
      ...configInputs(database.root),
      ...versionInputs(database, config),
      `{projectRoot}/${MARKER_FILE}`,
      ...below.map(
        ({ root }) => `{workspaceRoot}/${posix.join(root, MARKER_FILE)}`,
      ),
      // A cache hit replaces the whole folder. A hand-written or edited file
      // in it changes this input, so the task runs instead, and says so.
      probeInput(
        context,
        'foreign-files',
        posix.join(project.root, GENERATED_FOLDER),
      ),
      ...(templates
        ? [templates, { fileset: templates, includeIgnored: true }]
        : []),
      ...(project.layer === 'entities'
        ? [`{workspaceRoot}/${extensionFolderOf(project)}/**/*`]
        : []),
      ...moduleInputs(context, [
        config?.hooks,
        config && findHelpers(config.templates),
      ]),
      ...pluginInputs(context),
    ],
    outputs: [
      `{projectRoot}/${GENERATED_FOLDER}`,
      `{projectRoot}/${ANALYSIS_FILES.inputs}`,
    ],
    metadata: {
      description: `Write the ${project.layer} of ${database.name} to ${GENERATED_FOLDER}.`,
    },
  };
}

function compileInputs(context: InferenceContext): Inputs {
  return [
    'default',
    context.namedInputs.production ? '^production' : '^default',
    {
      dependentTasksOutputFiles: `**/${GENERATED_FOLDER}/**/*`,
      transitive: true,
    },
    '{workspaceRoot}/tsconfig.base.json',
    '{workspaceRoot}/tsconfig.json',
    ...pluginInputs(context),
  ];
}

function typecheckTarget(context: InferenceContext): TargetConfiguration {
  return {
    executor: `${context.plugin}:typecheck`,
    cache: true,
    dependsOn: ['generate'],
    inputs: compileInputs(context),
    outputs: [],
    metadata: {
      description: 'Check the types of the generated code and of your own.',
    },
  };
}

/** A library is used as source; this lets the usual `^build` regenerate it. */
function libraryBuildTarget(): TargetConfiguration {
  return {
    executor: 'nx:noop',
    dependsOn: ['generate'],
    outputs: [],
    metadata: { description: 'The same as generate.' },
  };
}

function bundleTarget(context: InferenceContext): TargetConfiguration {
  return {
    executor: `${context.plugin}:build`,
    cache: true,
    dependsOn: ['generate'],
    inputs: compileInputs(context),
    outputs: [`{projectRoot}/${BUNDLE_FILE}`],
    metadata: { description: `Bundle the API into ${BUNDLE_FILE}.` },
  };
}

function testTarget(context: InferenceContext): TargetConfiguration {
  return {
    executor: `${context.plugin}:test`,
    cache: true,
    dependsOn: ['generate'],
    inputs: compileInputs(context),
    outputs: [],
    metadata: { description: "Run the API's tests with Node's own runner." },
  };
}

function serveTarget({ plugin }: InferenceContext): TargetConfiguration {
  return {
    executor: `${plugin}:serve`,
    continuous: true,
    dependsOn: ['build'],
    metadata: {
      description:
        'Run the API on DATABASE_URL, or else on an embedded copy of the database.',
    },
  };
}
