import { readFileSync } from 'node:fs';
import {
  relativePath,
  type Config,
  type GenerationFile,
} from '@nx-schema/config';
import { fingerprint } from '@nx-schema/model';
import type { DiskFolder } from '../output/disk-folder';
import { buildId } from './installation';
import { ANALYSIS_FILES } from './layout';

/** One thing that a task's result depends on. None holds a connection or a variable's value. */
export interface Input {
  kind:
    | 'plugin'
    | 'config'
    | 'setting'
    | 'source'
    | 'model'
    | 'project'
    | 'template'
    | 'module'
    | 'class';
  /** A path from the workspace root, or a setting's key. */
  name: string;
  /** What brought it in. */
  from: string;
  hash?: string;
  value?: unknown;
}

const MAX_SHOWN = 5;

export function fileInput(
  kind: Input['kind'],
  workspaceRoot: string,
  path: string,
  from: string,
  content: string | Uint8Array = readFileSync(path),
): Input {
  return {
    kind,
    name: relativePath(workspaceRoot, path),
    from,
    hash: fingerprint([content]),
  };
}

/** The plugin, each file of settings, and each setting with the files that gave it. */
export function settingInputs(config: Config): Input[] {
  const { workspaceRoot, projectRoot, files, generation } = config;
  const givenBy = (gives: (value: GenerationFile) => unknown): string =>
    files
      .filter(({ value }) => gives(value) !== undefined)
      .map(({ path }) => relativePath(workspaceRoot, path))
      .join(', ') || 'the default';
  const sections = Object.keys(generation).filter(
    (section) => section !== 'efcpt',
  ) as (keyof GenerationFile)[];
  const plain = {
    provider: config.provider,
    defaultSchema: config.defaultSchema,
    outputStrategy: config.outputStrategy,
    templates: relativePath(workspaceRoot, config.templates),
    hooks: config.hooks && relativePath(workspaceRoot, config.hooks),
  };
  return [
    {
      kind: 'plugin',
      name: 'the plugin',
      from: 'node_modules',
      hash: buildId().slice(0, 32),
    },
    ...files.map(({ path }) =>
      fileInput(
        'config',
        workspaceRoot,
        path,
        relativePath(projectRoot, path).startsWith('../')
          ? 'the workspace'
          : 'the project',
      ),
    ),
    ...Object.entries(plain).flatMap(([name, value]): Input[] =>
      value === undefined
        ? []
        : [
            {
              kind: 'setting',
              name,
              from: givenBy((file) => (file as Record<string, unknown>)[name]),
              value,
            },
          ],
    ),
    ...sections.flatMap((section) =>
      Object.entries<unknown>({ ...generation[section] }).map(
        ([key, value]): Input => ({
          kind: 'setting',
          name: `${section}.${key}`,
          from: givenBy((file) =>
            new Map<string, unknown>(Object.entries(file[section] ?? {})).get(
              key,
            ),
          ),
          value,
        }),
      ),
    ),
  ];
}

/** Records the inputs in the project, and says how they differ from those of its last run. */
export function recordInputs(project: DiskFolder, inputs: Input[]): string {
  const reason = reasonFor(inputs, previousInputs(project));
  const lines = inputs.map((input) => `\n    ${JSON.stringify(input)}`);
  project.write(
    ANALYSIS_FILES.inputs,
    `{\n  "formatVersion": 1,\n  "inputs": [${lines.join()}\n  ]\n}\n`,
  );
  return reason;
}

function previousInputs(project: DiskFolder): Map<string, Input> | undefined {
  try {
    return byIdentity(
      (JSON.parse(project.read(ANALYSIS_FILES.inputs)) as { inputs: Input[] })
        .inputs,
    );
  } catch {
    // It serves only this message, so one that is damaged counts as none.
    return undefined;
  }
}

function byIdentity(inputs: Input[]): Map<string, Input> {
  return new Map(inputs.map((input) => [`${input.kind} ${input.name}`, input]));
}

function reasonFor(
  inputs: Input[],
  previous: Map<string, Input> | undefined,
): string {
  if (!previous) return 'No earlier run is on record here.';
  const current = byIdentity(inputs);
  const contentOf = (input: Input | undefined): string =>
    JSON.stringify([input?.hash, input?.value]);
  const changes = [...new Map([...previous, ...current])].flatMap(
    ([identity, { kind, name }]) => {
      const [before, now] = [previous.get(identity), current.get(identity)];
      if (before && now && contentOf(before) === contentOf(now)) return [];
      return `${kind === 'setting' ? JSON.stringify(name) : name}${before ? (now ? '' : ' (removed)') : ' (new)'}`;
    },
  );
  if (changes.length === 0)
    return 'No input has changed since the last run here.';
  const rest =
    changes.length > MAX_SHOWN ? ` and ${changes.length - MAX_SHOWN} more` : '';
  return `Changed: ${changes.slice(0, MAX_SHOWN).join(', ')}${rest}`;
}
