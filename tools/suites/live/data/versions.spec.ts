import type { Generation } from '@nx-schema/config';
import { generateCode, liveProject } from '@nx-schema/testing';
import { databaseOn } from '../engines';
import { PROVIDERS } from './library';

describe.each(PROVIDERS)('code for two versions, on %s', (provider) => {
  const first = [
    'CREATE TABLE boats (id int PRIMARY KEY, name varchar(20) NOT NULL, fax varchar(20))',
    'CREATE TABLE flags (id int PRIMARY KEY)',
    "INSERT INTO boats VALUES (1, 'Ada', '555')",
  ];
  const change = [
    'ALTER TABLE boats DROP COLUMN fax',
    'ALTER TABLE boats ADD COLUMN beam int NOT NULL DEFAULT 3',
    'ALTER TABLE boats ADD COLUMN deleted_at date',
    'DROP TABLE flags',
    'CREATE TABLE trips (id int PRIMARY KEY, boat_id int, FOREIGN KEY (boat_id) REFERENCES boats (id))',
    ...(provider === 'postgres'
      ? ["CREATE FUNCTION answer() RETURNS int LANGUAGE sql AS 'SELECT 42'"]
      : []),
  ];
  let codeFor: (
    versions: Partial<Generation['versions']>,
  ) => ReturnType<typeof generateCode>;
  let urls: string[];

  beforeAll(async () => {
    urls = [
      (await databaseOn(provider, ...first)).url,
      (await databaseOn(provider, ...first, ...change)).url,
    ];
    const [v1, v2] = await Promise.all(
      urls.map((url) => liveProject(provider, url).model()),
    );
    codeFor = (versions) =>
      generateCode(
        v2!,
        {
          versions: { snapshots: ['v1', 'current'], ...versions },
          entities: { zod: true },
        },
        { snapshots: { v1: v1! } },
      );
  });

  it('offers under lcd what both have, and under targeted what one has', async () => {
    const code = codeFor({ mode: 'lcd' });
    expect(
      code.typeErrors(
        `holds<Same<e.Boat, { id: number; name: string }>>(); holds<Same<keyof e.Database, 'boats'>>();`,
      ),
    ).toEqual([]);
    for (const url of urls) {
      const { repositories, close } = code.run(url);
      expect(await repositories.boats.findMany()).toEqual([
        { id: 1, name: 'Ada' },
      ]);
      await close();
    }
    expect(
      codeFor({ mode: 'targeted', target: 'v1' }).plan.schemas[0]!.entities.map(
        ({ accessor }) => accessor,
      ),
    ).toEqual(['boats', 'flags']);
  });

  it('adapts to either, and follows a migration while it runs', async () => {
    const code = codeFor({ mode: 'adaptive' });
    expect(
      code.typeErrors(
        `holds<Same<Pick<e.Boat, 'name' | 'beam'>, { name: string; beam?: number | undefined }>>();`,
      ),
    ).toEqual([]);
    expect(
      code.files[`entities/${code.plan.schemas[0]!.folder}/boat.ts`],
    ).toMatch(
      /@since current \*\/\n {2}beam\?[^]*@deprecated Removed in current\. \*\/\n {2}fax\?/,
    );
    const database = await databaseOn(provider, ...first);
    const { repositories, request, close } = code.run(database.url);
    const { boats, trips, flags } = repositories;
    try {
      expect(await boats.create({ id: 2, name: 'Bo', fax: '1' })).toEqual({
        id: 2,
        name: 'Bo',
        fax: '1',
      });
      expect(
        (await request('GET', '/api/boats?pageSize=1')).body.items,
      ).toEqual([{ id: 1, name: 'Ada', fax: '555' }]);
      await expect(boats.count({ beam: 3 })).rejects.toThrow(
        'This database has no boats.beam, which came with current.',
      );
      await expect(
        boats.findMany({ include: { trips: true } }),
      ).rejects.toMatchObject({ name: 'SchemaVersionError' });
      expect(await request('GET', '/api/trips')).toMatchObject({
        status: 501,
        body: {
          detail: 'This database has no trips, which came with current.',
        },
      });
      if (provider === 'postgres')
        await expect(repositories.routines.answer()).rejects.toThrow(
          'has no answer',
        );

      await database.run(...change);
      expect(await boats.findByKey({ id: 1 })).toEqual({
        id: 1,
        name: 'Ada',
        beam: 3,
        deletedAt: null,
      });
      await repositories.transaction((inner: any) =>
        inner.boats.applyChanges({
          id: 1,
          trips: [{ $state: 'added', id: 1 }],
        }),
      );
      expect(await trips.findMany()).toEqual([{ id: 1, boatId: 1 }]);
      await boats.delete({ id: 2 });
      expect(await boats.count({}, { deleted: 'only' })).toBe(1);
      await expect(boats.update({ id: 1 }, { fax: '2' })).rejects.toThrow(
        'no boats.fax, which went with current',
      );
      await expect(flags.count()).rejects.toMatchObject({ fault: 'version' });
      if (provider === 'postgres')
        expect(await repositories.routines.answer()).toBe(42);
    } finally {
      await close();
    }
  });
});
