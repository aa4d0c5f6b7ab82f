import { join } from 'node:path';
import {
  demandLastTable,
  generator,
  LIVE,
  type GeneratorName,
} from './generators';
import { measure, race, report, type Contender } from './measure';
import { USUAL_SIZE, type Scenario } from './scenario';
import { MODULES, NX, remove, workspace, write } from './site';

export const live: Scenario = async ({ sizes, runs, only, database }) => {
  const root = workspace('live-nx', 'entities', LIVE);
  const output = join(root, 'libs/db-entities/src/generated');
  for (const size of sizes) {
    const url = await database(size);
    const named = (...names: GeneratorName[]): Contender[] =>
      names.map((name) => generator(name, url, size));
    const throughNx: Contender = {
      name: 'nx run db-entities:generate',
      command: [...NX, 'run', 'db-entities:generate', '--skip-nx-cache'],
      cwd: root,
      env: { DATABASE_URL: url },
      prepare: () => {
        remove(output);
        remove(root, 'apps/db/.schema');
      },
      check: () => {
        demandLastTable(output, size);
      },
    };
    // Apart, so that slow peers leave the quick ones time for more runs.
    const races = [
      [...named('kysely-codegen', 'schema/api', 'bare script'), throughNx],
      // Prisma needs gigabytes at this size already.
      size <= USUAL_SIZE ? named('MikroORM', 'Prisma') : named('MikroORM'),
    ];
    for (const contenders of races)
      report(
        `Live PostgreSQL to TypeScript, ${size} tables`,
        race(
          contenders.filter(({ name }) => only.test(name)),
          runs,
        ),
      );
  }
};

export const tsc: Scenario = async ({ runs, database }) => {
  const url = await database(USUAL_SIZE);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
  };
  const names: GeneratorName[] = [
    'kysely-codegen',
    'schema/api',
    'schema/api, table types only',
  ];
  const checks = names.map((name): Contender => {
    const writer = generator(name, url, USUAL_SIZE);
    measure(writer);
    const { cwd } = writer;
    write(cwd, [['tsconfig.json', { compilerOptions, include: ['out'] }]]);
    return { name, cwd, command: [join(MODULES, '.bin/tsc')] };
  });
  report(`tsc on the output for ${USUAL_SIZE} tables`, race(checks, runs));
};
