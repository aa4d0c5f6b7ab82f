import { serializeModel, type Model } from '@nx-schema/model';
import {
  columnsOf,
  errorOf,
  generateCode,
  liveProject,
  relayTo,
  tableOf,
} from '@nx-schema/testing';
import { databaseOn, ENGINES } from './engines';
import { urlWith, type Database } from './engines/engine';
import { COMMENT, sharedSchema } from './shared-schema';

/** Some engines keep unquoted names in upper case. */
function folded(model: Model): Model {
  return JSON.parse(
    serializeModel(model).replace(/"[A-Z][A-Z\d_]*"/g, (name) =>
      name.toLowerCase(),
    ),
  );
}

/** How many an import sends depends on how busy the server is, so a test goes on until one has no more. */
const MAX_QUERIES = 100;

describe.each(Object.values(ENGINES).filter(({ create }) => create))(
  '$provider',
  (engine) => {
    const { provider, sql, lacks = [], grants } = engine;
    const schema = sharedSchema(engine).flat();
    const projectOn = ({ url }: { url: string }, settings?: object) =>
      liveProject(provider, url, settings);
    let database: Database;
    let model: Model;

    beforeAll(async () => {
      database = await databaseOn(provider, ...schema);
      model = folded(await projectOn(database).model());
    });

    it("reads the user's objects and none of the system's", () => {
      expect(model.tables.map(({ name }) => name)).toEqual([
        'pass',
        'seat',
        'shelf',
      ]);
      expect(model.views.map(({ name }) => name)).toEqual(['pair']);
      expect(model.routines).toMatchObject(
        sql.routine
          ? [
              {
                name: 'doubled',
                kind: 'function',
                parameters: [{ mode: 'in' }],
                result: { kind: 'scalar' },
              },
            ]
          : [],
      );
      expect(tableOf(model, 'shelf').triggers).toMatchObject(
        sql.trigger ? [{ name: 'touched', events: ['update'] }] : [],
      );
      expect([...model.sequences, ...model.domains]).toEqual([]);
    });

    it('reads columns', () => {
      const { id, up_id, depth, state, banner, price, twice } = columnsOf(
        model,
        'shelf',
      );
      expect([id.nullable, up_id.nullable, depth.nullable]).toEqual([
        false,
        true,
        false,
      ]);
      expect([id.identity?.start, id.default, depth.identity]).toEqual([
        '1',
        undefined,
        undefined,
      ]);
      expect(depth.default).toBe('3');
      expect(banner.default).toMatch(/^'it''s'/);
      expect(banner.dataType).toMatchObject({ kind: 'string', length: 40 });
      expect(banner.comment).toBe(sql.comment && COMMENT);
      expect(price.dataType).toMatchObject({
        kind: 'decimal',
        precision: 12,
        scale: 2,
      });
      expect(twice?.generated.expression).toEqual(
        sql.generated && expect.stringMatching(/depth.*\*.*2/i),
      );
      expect(state.allowedValues?.toSorted()).toEqual(
        lacks.includes('checks') ? undefined : ['ajar', "won't"],
      );
    });

    it('pairs and orders the columns of keys, and drops the names that the server made up', () => {
      const [pass, seat, shelf] = model.tables;
      expect(seat!.primaryKey?.columns).toEqual(['venue', 'aisle']);
      expect(pass!.foreignKeys).toMatchObject([
        {
          name: 'fk_seat',
          columns: ['z', 'a'],
          references: { table: 'seat', columns: ['venue', 'aisle'] },
          onDelete: 'cascade',
        },
      ]);
      expect(pass!.uniqueConstraints).toMatchObject([
        { name: 'uq_code', columns: ['code'] },
      ]);
      expect(
        [shelf!.primaryKey!, ...shelf!.foreignKeys, ...shelf!.checks].filter(
          ({ name }) => name,
        ),
      ).toEqual([]);
      expect(shelf!.indexes.filter(({ name }) => name)).toMatchObject(
        lacks.includes('indexes')
          ? []
          : [
              {
                name: 'ix_lookup',
                unique: false,
                keys: [{ column: 'depth' }, { column: 'up_id' }],
              },
            ],
      );
    });

    it('gives entities that compile, with a null only on the outer side of a join', async () => {
      const state =
        lacks.includes('checks') || provider === 'oracle'
          ? 'string'
          : `'ajar' | "won't"`;
      expect(
        generateCode(await projectOn(database).model()).typeErrors(`
        holds<Same<e.Shelf['price'], string | null>>();
        export const shelf: e.NewShelf = { state: 'ajar' };
        ${lacks.includes('outer joins') ? '' : `holds<Same<e.Pair, { state: ${state}; upState: ${state} | null }>>();`}`),
      ).toEqual([]);
    });

    it('gives the same bytes for another database with that schema, and another fingerprint', async () => {
      const other = projectOn(
        await databaseOn(provider, ...sharedSchema(engine).reverse().flat()),
      );
      const [ours, theirs] = [
        await projectOn(database).model(),
        await other.model(),
      ];
      // In Oracle the other database is another user.
      const textOf = (one: Model) =>
        serializeModel(one).replaceAll(one.defaultSchema, '');
      expect(textOf(theirs)).toBe(textOf(ours));
      expect(await other.fingerprint()).not.toBe(
        await projectOn(database).fingerprint(),
      );
    });

    it('changes its fingerprint with every change to the model', async () => {
      const own = await databaseOn(provider, ...schema);
      const project = projectOn(own);
      const stateOf = async () => ({
        model: serializeModel(await project.model()),
        fingerprint: await project.fingerprint(),
      });
      const changes = [
        'ALTER TABLE pass ADD note varchar(9)',
        ...(sql.comment && provider !== 'mssql'
          ? [sql.comment('another')]
          : []),
        ...(lacks.includes('indexes')
          ? []
          : ['CREATE UNIQUE INDEX ux_note ON pass (note)']),
        ...engine.changes,
        'DROP VIEW pair',
      ];
      const unseen = [];
      let before = await stateOf();
      for (const change of changes) {
        await own.run(change);
        const after = await stateOf();
        if (after.model === before.model)
          unseen.push(`by the model: ${change}`);
        if (after.fingerprint === before.fingerprint)
          unseen.push(`by the fingerprint: ${change}`);
        before = after;
      }
      expect(unseen).toEqual([]);
    });

    it("keeps its fingerprint through rows, upkeep and someone else's temporary objects", async () => {
      const own = await databaseOn(provider, ...schema);
      const project = projectOn(own);
      const before = await project.fingerprint();
      const noticed = [];
      for (const statement of [
        `INSERT INTO shelf (state) VALUES ('ajar')`,
        'UPDATE shelf SET depth = 9',
        ...(sql.temporary ?? []),
        ...sql.maintenance,
      ]) {
        await own.run(statement);
        if ((await project.fingerprint()) !== before) noticed.push(statement);
      }
      expect(noticed).toEqual([]);
    });

    it('takes as many queries for a long chain of tables as for a few (case 38)', async () => {
      const links = Array.from({ length: engine.chain }, (_, index) =>
        index === 0
          ? 'CREATE TABLE link_0 (id int NOT NULL PRIMARY KEY)'
          : `CREATE TABLE link_${index} (id int NOT NULL PRIMARY KEY, prev int, FOREIGN KEY (prev) REFERENCES link_${index - 1} (id))`,
      );
      const [few, many] = [jest.fn(), jest.fn()];
      await projectOn(database).watch(few);
      const chain = await projectOn(await databaseOn(provider, ...links), {
        timeoutSeconds: 300,
      }).watch(many);
      expect(
        chain.model.tables.flatMap(({ foreignKeys }) => foreignKeys),
      ).toHaveLength(engine.chain - 1);
      // Oracle asks again while the last change is recent, and PostgreSQL if another test commits meanwhile.
      const distinct = (queries: jest.Mock) =>
        provider === 'oracle' || provider === 'postgres'
          ? new Set(queries.mock.calls.flat()).size
          : queries.mock.calls.length;
      expect(distinct(many)).toBe(distinct(few));
      expect(generateCode(chain.model).plan.schemas[0]!.entities).toHaveLength(
        engine.chain,
      );
    });

    it('never gives the model of half a migration, wherever in the import that falls', async () => {
      const own = await databaseOn(provider, ...schema);
      const project = projectOn(own);
      for (let moment = 1; moment <= MAX_QUERIES; moment++) {
        let queries = 0;
        const read = await project.watch(
          () =>
            ++queries === moment &&
            own.run(
              `CREATE TABLE late_${moment} (id int NOT NULL PRIMARY KEY)`,
            ),
        );
        if (queries < moment) {
          expect(moment).toBeGreaterThan(4);
          break;
        }
        const late = folded(read.model).tables.filter(({ name }) =>
          name.startsWith('late_'),
        );
        expect(
          late.filter(
            ({ columns, primaryKey }) => columns.length !== 1 || !primaryKey,
          ),
        ).toEqual([]);
        expect(
          read.fingerprint === (await project.watch(jest.fn())).fingerprint,
        ).toBe(late.length === moment);
      }
    });

    it('gives up on a schema that keeps changing', async () => {
      const own = await databaseOn(provider, ...schema);
      let tables = 0;
      expect(
        await errorOf(
          projectOn(own).watch(() =>
            own.run(`CREATE TABLE late_${++tables} (id int)`),
          ),
        ),
      ).toMatch(/NXS513 .*migration/);
    });

    it('refuses an empty database', async () => {
      expect(await projectOn(await databaseOn(provider)).error()).toMatch(
        /error NXS208 .* is empty/,
      );
    });

    it('names a database that is not there', async () => {
      const url = urlWith(database.url, {
        pathname: `${new URL(database.url).pathname.replace(/\/PUBLIC$/, '')}_gone`,
      });
      expect(await projectOn({ url }).error()).toMatch(
        /NXS509 .*(_gone does not exist|has no database)/,
      );
    });

    if (grants) {
      it('gives a login that only reads the same model as the owner, or names the grant it lacks (case 36)', async () => {
        if (grants.definitions) {
          const message = await projectOn({
            url: await database.login!(...grants.rows),
          }).error();
          expect(message).toContain('NXS512');
          expect(message).toMatch(grants.advice!);
        }
        const url = await database.login!(
          ...grants.rows,
          ...(grants.definitions ?? []),
        );
        expect(folded(await projectOn({ url }).model())).toEqual(model);
      });
    }

    if (!lacks.includes('network')) {
      it('takes the ADO.NET form too', async () => {
        const { hostname, port, username, password, pathname, searchParams } =
          new URL(database.url);
        const path = pathname.slice(1);
        const place = {
          mssql: `Server=tcp:${hostname},${port};Initial Catalog=${path}`,
          oracle: `Data Source=${hostname}:${port}/${path}`,
          firebird: `Database=${hostname}/${port}:${path}`,
        }[provider as string];
        const rest = [
          `User ID=${username}`,
          `Password="${decodeURIComponent(password)}"`,
          ...[...searchParams].map((pair) => pair.join('=')),
        ];
        const url = [
          place ?? `Server=${hostname};Port=${port};Database=${path}`,
          ...rest,
        ].join(';');
        expect(folded(await projectOn({ url }).model())).toEqual(model);
      });

      it('names a wrong password, and does not repeat it', async () => {
        const message = await projectOn({
          url: urlWith(database.url, { password: 'Wr0ng-secret' }),
        }).error();
        expect(message).toMatch(/NXS509 .* refused the login/);
        expect(message).not.toContain('Wr0ng');
      });

      it('names a server that is not there', async () => {
        const relay = await relayTo(database.url);
        await relay.released();
        expect(await projectOn(relay).error()).toMatch(
          /NXS507 127\.0\.0\.1:\d+\S* cannot be reached/,
        );
      });

      it.each([0, 4])(
        'gives up on a server that goes silent at query %i, and hangs up',
        async (moment) => {
          const relay = await relayTo(database.url);
          let queries = 0;
          if (moment === 0) relay.freeze();
          const reading = projectOn(relay, { timeoutSeconds: 3 }).watch(
            () => ++queries === moment && relay.freeze(),
          );
          expect(await errorOf(reading)).toMatch(
            /NXS510 .* timed out after 3 s/,
          );
          await relay.released();
        },
      );

      it('names a connection that is lost, wherever in the import that falls', async () => {
        for (let moment = 1; moment <= MAX_QUERIES; moment++) {
          const relay = await relayTo(database.url);
          let queries = 0;
          const reading = projectOn(relay).watch(() => {
            if (++queries === moment) relay.cut();
          });
          await reading.catch(() => undefined);
          if (queries < moment) {
            expect(moment).toBeGreaterThan(4);
            break;
          }
          expect(await errorOf(reading)).toMatch(/NXS511 .* was lost midway/);
          await relay.released();
        }
      });
    }
  },
);
