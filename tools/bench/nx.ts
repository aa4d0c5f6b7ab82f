import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { measure, race, report, type Contender, type Figure } from './measure';
import { demand, USUAL_SIZE, type Scenario } from './scenario';
import { emptyWorkspace, NX, remove, run, workspace, write } from './site';
import { synthesize, type Dialect } from './synth';

const filesOf = (provider: Dialect): object => ({
  provider,
  source: { sql: ['sql'] },
});
const GENERATED = 'libs/db-entities/src/generated';

export const unchanged: Scenario = ({ runs }) => {
  const files = synthesize('postgres', USUAL_SIZE);
  const ours = workspace('unchanged', 'entities', filesOf('postgres'), files);
  const generate: Contender = {
    name: 'nx-schema',
    command: [...NX, 'run', 'db-entities:generate'],
    cwd: ours,
  };
  measure(generate);

  // The same files and the same two tasks, with no plugin. Nx loads TypeScript wherever there is a tsconfig.
  const plain = emptyWorkspace('unchanged-plain');
  for (const path of ['apps', 'libs', 'tsconfig.base.json'])
    cpSync(join(ours, path), join(plain, path), { recursive: true });
  const task = (output: string): object => ({
    command: 'true',
    cache: true,
    outputs: [`{projectRoot}/${output}`],
  });
  write(
    plain,
    Object.entries({
      'package.json': { private: true },
      '.gitignore': 'node_modules\n.nx\n.schema\n',
      'apps/db/project.json': {
        name: 'db',
        targets: { analyse: task('.schema') },
      },
      'libs/db-entities/project.json': {
        name: 'db-entities',
        implicitDependencies: ['db'],
        targets: {
          generate: { ...task('src/generated'), dependsOn: ['^analyse'] },
        },
      },
    }),
  );
  const bare = { ...generate, name: 'Nx alone', cwd: plain };
  measure(bare);
  const check = (output: string): void => {
    demand(/2 out of 2 tasks|2\/2 hit/.test(output), output);
  };
  report(
    `Nothing changed, ${USUAL_SIZE} tables`,
    race(
      [
        { ...bare, check },
        { ...generate, check },
      ],
      runs,
    ),
  );

  const [name = '', sql = ''] = [...files][USUAL_SIZE / 2] ?? [];
  write(join(ours, 'apps/db/sql'), [
    [name, sql.replace('(\n', '(\n  added int,\n')],
  ]);
  console.log(
    `\nOne table changed\n  ${new RegExp(`${GENERATED}: .*`).exec(measure(generate).output)?.[0] ?? 'no report'}`,
  );
};

/** With these, a third of the tables have soft delete, and all have procedures. */
const WITH_SQL = {
  columns: { deletedAt: 'approved_at' },
  procedures: { crud: true },
};

/** Each with what it writes. */
const STAGES = {
  'db:analyse': 'apps/db/.schema',
  'db:validate': 'apps/db/.schema/validation.json',
  'db:triggers': 'apps/db/generated',
  'db:procedures': 'apps/db/generated',
  'db:docs': 'apps/db/docs',
  'db-entities:generate': GENERATED,
  'db-repositories:generate': 'libs/db-repositories/src/generated',
  'db-api:generate': 'apps/db-api/src/generated',
};

export const stages: Scenario = ({ sizes, runs, only }) => {
  const bySize = sizes
    .filter((size) => size >= USUAL_SIZE)
    .map((size): Figure[] => {
      const cwd = workspace(
        'stages',
        'controllers',
        { ...filesOf('mssql'), ...WITH_SQL },
        synthesize('mssql', size),
      );
      run(cwd, [...NX, 'run', 'db:analyse']);
      const contenders = Object.entries(STAGES)
        .filter(([task]) => only.test(task))
        .map(([task, output]): Contender => ({
          name: `${size} tables`,
          command: [
            ...NX,
            'run',
            task,
            '--skip-nx-cache',
            '--exclude-task-dependencies',
          ],
          cwd,
          prepare: () => {
            remove(cwd, output);
          },
        }));
      return race(contenders, runs);
    });
  for (const [index, task] of Object.keys(STAGES)
    .filter((name) => only.test(name))
    .entries())
    report(
      `nx run ${task}`,
      bySize.flatMap((figures) => figures[index] ?? []),
    );
};
