import { posix, resolve } from 'node:path';
import { CONFIG_FILE, MARKER_FILE, type Config } from '@nx-schema/config';
import type { TargetConfiguration } from '@nx/devkit';
import {
  ANALYSIS_FILES,
  DOCS,
  USAGE_FILES,
  VALIDATION_FILES,
} from '../workspace/layout';
import type { Project } from '../workspace/schema-projects';
import {
  configInputs,
  moduleInputs,
  pluginInputs,
  probeInput,
  versionInputs,
  type InferenceContext,
  type Inputs,
} from './context';

/** `validate`, `baseline`, `docs`, `usages` and `diff`. */
export function reviewTargets(
  project: Project,
  config: Config | undefined,
  context: InferenceContext,
): Record<string, TargetConfiguration> {
  const { root } = project;
  const { module, baseline } = config?.generation.validation ?? {};
  const rules = config && module && resolve(config.projectRoot, module);
  const docs = config?.generation.documentation.enabled
    ? Object.values(DOCS)
    : [];
  const inputs: Inputs = [
    { dependentTasksOutputFiles: `**/${ANALYSIS_FILES.model}` },
    ...configInputs(root),
    ...pluginInputs(context),
  ];
  const target = (name: string, description: string): TargetConfiguration => ({
    executor: `${context.plugin}:${name}`,
    cache: true,
    dependsOn: ['analyse'],
    metadata: { description },
  });
  return {
    validate: {
      ...target('validate', 'Check the schema, and fail on errors.'),
      inputs: [
        ...inputs,
        ...moduleInputs(context, [rules]),
        // It changes with any edit, and so whenever a line may have moved.
        { dependentTasksOutputFiles: `**/${ANALYSIS_FILES.stamp}` },
        ...(baseline
          ? [
              {
                fileset: `{workspaceRoot}/${posix.join(root, baseline)}`,
                includeIgnored: true,
              },
            ]
          : []),
        { env: 'GITHUB_ACTIONS' },
      ],
      outputs: Object.values(VALIDATION_FILES).map(
        (file) => `{projectRoot}/${file}`,
      ),
    },
    usages: {
      ...target('usages', "Check the raw SQL in the workspace's TypeScript."),
      inputs: [
        ...inputs,
        ...moduleInputs(context, [config?.hooks]),
        ...versionInputs(project, config),
        probeInput(context, 'usages', posix.join(root, CONFIG_FILE)),
        `{workspaceRoot}/**/${MARKER_FILE}`,
        { env: 'GITHUB_ACTIONS' },
      ],
      outputs: Object.values(USAGE_FILES).map(
        (file) => `{projectRoot}/${file}`,
      ),
    },
    diff: {
      ...target(
        'diff',
        'Compare two versions of the schema, and write rules for the code.',
      ),
      cache: false,
      dependsOn: [],
    },
    baseline: {
      ...target(
        'baseline',
        "Accept today's findings, so that only new ones fail.",
      ),
      cache: false,
    },
    docs: {
      ...target('docs', 'Write docs/SCHEMA.md and docs/site.'),
      inputs: [
        ...inputs,
        ...moduleInputs(context, [rules, config?.hooks]),
        ...versionInputs(project, config),
        ...docs.map((path) =>
          probeInput(context, 'foreign-files', posix.join(root, path)),
        ),
      ],
      outputs: docs.map((path) => `{projectRoot}/${path}`),
    },
  };
}
