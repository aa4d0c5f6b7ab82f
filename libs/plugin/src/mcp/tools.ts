import { posix, resolve } from 'node:path';
import { diffLines } from '@nx-schema/analysis';
import {
  CONFIG_FILE,
  isInside,
  MARKER_FILE,
  matchesPattern,
  readRuleSets,
} from '@nx-schema/config';
import { CODES, displayName, fail } from '@nx-schema/model';
import { compare, type RenameOptions } from '../diff/compare';
import { readDefaultBase } from '../diff/default-base';
import { readSide } from '../diff/side';
import {
  applyMigration,
  migrationLines,
  planMigration,
  regenerated,
  type MigrationPlan,
} from '../migration/plan-migration';
import { DiskFolder } from '../output/disk-folder';
import { configOf, currentModel } from '../workspace/current-model';
import { existingDatabase } from '../workspace/existing-database';
import { renderingOf } from '../workspace/render-stack';
import { diskReader, SchemaProjects } from '../workspace/schema-projects';
import { workspaceFiles } from '../workspace/user-code';

export interface Arguments extends RenameOptions {
  project?: string;
  rules?: string;
  from?: string;
  table?: string;
}

export interface Tool {
  description: string;
  properties: Record<
    string,
    {
      type: 'string' | 'boolean' | 'array';
      description: string;
      items?: object;
    }
  >;
  isReadOnly: boolean;
  run(workspaceRoot: string, given: Arguments): Promise<string>;
}

const project = {
  type: 'string',
  description: 'The database project. Defaults to the only one.',
} as const;

const MIGRATION: Tool['properties'] = {
  project,
  rules: {
    type: 'string',
    description:
      'A file or a folder of rules, from the workspace root. Without it, the rules come from a diff.',
  },
  from: {
    type: 'string',
    description:
      'The snapshot or git ref to diff from. Defaults to the base of nx affected.',
  },
  renameMap: {
    type: 'array',
    items: { type: 'string' },
    description: 'Renames as old=new, which also confirm guesses.',
  },
  acceptGuesses: {
    type: 'boolean',
    description: 'Confirms every guessed rename.',
  },
};

export const TOOLS: Record<string, Tool> = {
  describe_schema: {
    description:
      'Lists the tables, views and routines of a database with their generated names, or describes those that match in full.',
    properties: {
      project,
      table: {
        type: 'string',
        description: 'A name or a pattern, such as sales.*.',
      },
    },
    isReadOnly: true,
    run: describeSchema,
  },
  plan_migration: {
    description:
      'Tells how the schema has changed, which uses in the code would be rewritten, and which need a person. It writes nothing.',
    properties: MIGRATION,
    isReadOnly: true,
    run: async (workspaceRoot, given) =>
      (await planned(workspaceRoot, given)).lines.join('\n'),
  },
  apply_migration: {
    description:
      'Regenerates the code and rewrites its uses, as plan_migration has shown. It never touches a database.',
    properties: MIGRATION,
    isReadOnly: false,
    async run(workspaceRoot, given) {
      const { plan, lines } = await planned(workspaceRoot, given);
      applyMigration(plan, (path) => new DiskFolder(path, workspaceRoot));
      return [
        ...lines,
        `Wrote: ${[...plan.writes.keys()].join(', ') || 'none of your files'}`,
      ].join('\n');
    },
  },
};

function projectsIn(workspaceRoot: string): SchemaProjects {
  const read = diskReader(workspaceRoot);
  const files = workspaceFiles(workspaceRoot).filter(
    (file) =>
      [CONFIG_FILE, MARKER_FILE].includes(posix.basename(file)) && read(file),
  );
  return new SchemaProjects(workspaceRoot, files, read);
}

async function planned(
  workspaceRoot: string,
  given: Arguments,
): Promise<{ plan: MigrationPlan; lines: string[] }> {
  const projects = projectsIn(workspaceRoot);
  const lines: string[] = [];
  let ruleSets;
  if (given.rules === undefined) {
    const database = existingDatabase(projects, given.project);
    const config = configOf(workspaceRoot, database);
    // A connection would let a caller send the workspace's variables to any host.
    if (
      /^connection:|:\/\/|[=$]|^(file|sqlite3?):|\.(db|sqlite3?)$/i.test(
        given.from ?? '',
      )
    )
      fail(CODES.sideInvalid, '"from" is a snapshot or a git ref here.');
    const from = await (given.from === undefined
      ? readDefaultBase(config)
      : readSide(config, given.from, {}));
    const to = await readSide(config, undefined, {});
    const { diff, ruleSet } = await compare(
      config,
      projects.stacksOn(database),
      from,
      to,
      given,
    );
    lines.push(
      ...diffLines({ from: from.label, to: to.label, changes: diff.changes }),
    );
    ruleSets = [ruleSet];
  } else {
    const path = resolve(workspaceRoot, given.rules);
    ruleSets = isInside(workspaceRoot, path)
      ? readRuleSets(path, workspaceRoot)
      : fail(CODES.migrationInvalid, '"rules" lies outside the workspace.');
  }
  const plan = await planMigration(
    workspaceRoot,
    ruleSets,
    await regenerated(workspaceRoot, projects, ruleSets),
  );
  return { plan, lines: [...lines, ...migrationLines(plan, true)] };
}

async function describeSchema(
  workspaceRoot: string,
  { project: name, table }: Arguments,
): Promise<string> {
  const config = configOf(
    workspaceRoot,
    existingDatabase(projectsIn(workspaceRoot), name),
  );
  const { plan } = await renderingOf(
    (await currentModel(config)).model,
    config,
  );
  const objects = plan.schemas.flatMap(({ namespace, entities, routines }) => {
    const within = (group: string | undefined, own: string): string =>
      group ? `${group}.${own}` : own;
    return [
      ...entities.map(
        ({ source, isView, names, accessor, properties, relations }) => ({
          source,
          code: {
            kind: isView ? 'view' : 'table',
            type: within(namespace?.name, names.row),
            repository: within(namespace?.accessor, accessor),
          },
          details: {
            properties: Object.fromEntries(
              properties.map(({ name: property, column }) => [
                column.name,
                property,
              ]),
            ),
            relations: relations.map(({ name: relation, target }) => ({
              name: relation,
              to: displayName(target.source),
            })),
          },
        }),
      ),
      ...routines.map(({ source, name: method }) => ({
        source,
        code: {
          kind: source.kind,
          method: within(namespace?.accessor, `routines.${method}`),
        },
        details: {},
      })),
    ];
  });
  const shown =
    table === undefined
      ? objects.map(({ source, code }) => ({
          name: displayName(source),
          ...code,
        }))
      : objects
          .filter(({ source }) => matchesPattern(table, source))
          .map(({ source, code, details }) => ({
            ...source,
            code: { ...code, ...details },
          }));
  return shown.length > 0 || table === undefined
    ? JSON.stringify({ provider: plan.provider, objects: shown })
    : fail(CODES.settingUnused, `Nothing matches ${JSON.stringify(table)}.`);
}
