import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { measure, race, report, type Contender } from './measure';
import { demand, USUAL_SIZE, type Scenario } from './scenario';
import { emptyFolder, NX, remove, workspace, write } from './site';
import { synthesize } from './synth';

const { NX_SCHEMA_TSQL_CHECK: CHECKER, NX_SCHEMA_CORPUS: CORPUS } = process.env;
const IMPORT =
  "require('schema/api').importDatabase('schema.config.json').then(({ tables }) => console.log(tables.length))";

export const tsql: Scenario = ({ sizes, runs }) => {
  const read = (
    title: string,
    cwd: string,
    files: string[],
    tables: number,
    config: object,
  ): void => {
    write(cwd, [['schema.config.json', { provider: 'mssql', ...config }]]);
    const ours: Contender = {
      name: 'schema/api, to the model',
      command: [process.execPath, '-e', IMPORT],
      cwd,
      check: (output) => {
        demand(
          Number(output) >= tables,
          `Only these tables were read: ${output}`,
        );
      },
    };
    const peers = CHECKER
      ? [{ name: 'ScriptDom, only parsing', command: [CHECKER, ...files], cwd }]
      : [];
    report(`T-SQL files, ${title}`, race([ours, ...peers], runs));
  };
  if (!CHECKER)
    console.log('NX_SCHEMA_TSQL_CHECK is not set, so there is no peer.');
  for (const size of sizes) {
    const [cwd, files] = [emptyFolder('tsql'), synthesize('mssql', size)];
    write(join(cwd, 'sql'), files);
    read(
      `${size} tables`,
      cwd,
      [...files.keys()].map((name) => `sql/${name}`),
      size,
      { source: { sql: ['sql'] } },
    );
  }
  const project = join(CORPUS ?? '', 'mssql/pair-adventureworks');
  if (!existsSync(project)) {
    console.log('NX_SCHEMA_CORPUS is not set, so AdventureWorks is left out.');
    return;
  }
  const find = (pattern: string): string[] =>
    globSync(pattern, { cwd: project, absolute: true });
  read('AdventureWorks', emptyFolder('tsql'), find('**/*.sql'), 70, {
    source: { sqlproj: find('**/*proj')[0] },
  });
};

export const migration: Scenario = ({ runs }) => {
  const migrations = [...synthesize('postgres', USUAL_SIZE).values()].map(
    (sql, index): [string, string] => [`V${index + 1}__step.sql`, sql],
  );
  const cwd = workspace(
    'migration',
    'entities',
    { provider: 'postgres', source: { sql: ['sql'] } },
    new Map(migrations),
  );
  let count = migrations.length;
  const analyse = (name: string, prepare: () => void): Contender => ({
    name,
    cwd,
    command: [...NX, 'run', 'db:analyse'],
    prepare: () => {
      prepare();
      write(join(cwd, 'apps/db/sql'), [
        [
          `V${++count}__step.sql`,
          `CREATE TABLE added_${count} (id int PRIMARY KEY);`,
        ],
      ]);
    },
    check: (output) => {
      demand(output.includes(`Read ${count - 1} tables`), output);
    },
  });
  const cold = analyse('cold', () => {
    remove(cwd, 'node_modules/.cache/nx-schema');
  });
  measure(cold);
  report(
    `nx run db:analyse on ${USUAL_SIZE} PostgreSQL migrations`,
    race([cold, analyse('one migration added', () => undefined)], runs),
  );
};
