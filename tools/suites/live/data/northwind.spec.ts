import {
  exerciseRepositories,
  generateCustomCode,
  liveProject,
  STYLES,
} from '@nx-schema/testing';
import { databaseOn } from '../engines';
import { onlyFile } from '../load-corpus';

it.each(STYLES)(
  "compiles and runs as %s on Northwind's names",
  async (_name, settings, customisation) => {
    const { url } = await databaseOn(
      'sqlite',
      'PRAGMA foreign_keys = OFF',
      onlyFile('sqlite', 'northwind'),
    );
    const code = await generateCustomCode(
      await liveProject('sqlite', url).model(),
      settings,
      customisation,
    );
    expect(code.typeErrors()).toEqual([]);
    const running = code.run(url);
    try {
      // Two of its thirteen tables have no rows.
      expect(await exerciseRepositories(code.plan, running)).toBe(11);
    } finally {
      await running.close();
    }
  },
);
