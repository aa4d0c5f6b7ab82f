import type { TargetConfiguration, Tree } from '@nx/devkit';
import { installedName } from '../../workspace/installation';
import { ANALYSIS_FOLDER } from '../../workspace/layout';
import {
  addToJsonList,
  fillJson,
  getJson,
  setJson,
  setLine,
} from './edit-files';

const NX_JSON = 'nx.json';

/** The targets that compile or run a project's code, and so need it generated. */
const CONSUMING_TARGETS = [
  'build',
  'test',
  'typecheck',
  'lint',
  'serve',
  'e2e',
];

/** Sets the workspace up. It fills gaps only, so running it again changes nothing. */
export function registerPlugin(tree: Tree): void {
  const plugin = installedName(tree.root);
  const plugins = (getJson(tree, NX_JSON, ['plugins']) ?? []) as (
    string | { plugin: string }
  )[];
  if (
    !plugins.some(
      (entry) => (typeof entry === 'string' ? entry : entry.plugin) === plugin,
    )
  ) {
    addToJsonList(tree, NX_JSON, ['plugins'], plugin);
  }
  addToJsonList(tree, NX_JSON, ['sync', 'globalGenerators'], `${plugin}:sync`);
  fillJson(tree, NX_JSON, ['namedInputs', 'default'], ['{projectRoot}/**/*']);
  fillJson(tree, NX_JSON, ['namedInputs', 'production'], ['default']);
  // Without @nx/js, Nx would not see that a project imports generated code.
  fillJson(tree, NX_JSON, ['pluginsConfig', '@nx/js'], {
    analyzeSourceFiles: true,
  });
  setLine(tree, '.gitignore', ANALYSIS_FOLDER);

  const byExecutor = Object.keys(
    getJson(tree, NX_JSON, ['targetDefaults']) ?? {},
  ).filter((key) => /^@.+:/.test(key) && !key.startsWith(`${plugin}:`));
  for (const key of [...CONSUMING_TARGETS, ...byExecutor])
    generateBefore(tree, key);

  // A default under an executor's name wins over one under a target's name, so
  // these keep the workspace's `build` or `generate` defaults off our targets.
  for (const executor of [
    'generate',
    'typecheck',
    'build',
    'test',
    'deploy-script',
    'validate',
    'docs',
    'usages',
  ]) {
    fillJson(tree, NX_JSON, ['targetDefaults', `${plugin}:${executor}`], {
      cache: true,
    });
  }
  fillJson(tree, NX_JSON, ['targetDefaults', `${plugin}:serve`], {
    continuous: true,
  });
}

/** `...` keeps whatever another plugin has inferred for the target. */
function generateBefore(tree: Tree, key: string): void {
  const path = ['targetDefaults', key];
  const defaults = getJson(tree, NX_JSON, path) as
    TargetConfiguration | TargetConfiguration[] | undefined;
  const dependsOn = ['...', '^generate'];
  if (Array.isArray(defaults)) {
    if (!defaults.some((entry) => entry.dependsOn?.includes('^generate')))
      addToJsonList(tree, NX_JSON, path, { dependsOn });
  } else if (defaults?.dependsOn)
    addToJsonList(tree, NX_JSON, [...path, 'dependsOn'], '^generate');
  else setJson(tree, NX_JSON, [...path, 'dependsOn'], dependsOn);
}
