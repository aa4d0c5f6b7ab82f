import { LAYERS, type Entities, type Layer } from '@nx-schema/config';
import { CODES, fail, type ProviderName } from '@nx-schema/model';

export interface Packages {
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

const NOTHING: Packages = { dependencies: {}, devDependencies: {} };

const ZOD: Packages = { dependencies: { zod: '^4.6.7' }, devDependencies: {} };

const SHARED: Record<Layer, Packages> = {
  entities: {
    dependencies: { kysely: '^0.28.20' },
    devDependencies: { typescript: '~6.0.3' },
  },
  repositories: {
    dependencies: {},
    devDependencies: { '@types/node': '^20.19.43' },
  },
  controllers: { dependencies: { fastify: '^5.12.10' }, devDependencies: {} },
  client: NOTHING,
};

/** Every layer, with the driver that the repositories import. */
function allLayers(
  dependencies: Packages['dependencies'],
  devDependencies = {},
): Record<Layer, Packages> {
  return {
    entities: NOTHING,
    repositories: { dependencies, devDependencies },
    controllers: NOTHING,
    client: NOTHING,
  };
}

/** An engine has the layers that libs/runtime has code for. */
const BY_PROVIDER: Record<ProviderName, Partial<Record<Layer, Packages>>> = {
  mssql: allLayers({ tedious: '^19.2.2', tarn: '^3.1.2' }),
  mysql: allLayers({ mysql2: '^3.27.0' }),
  sqlite: allLayers(
    { 'better-sqlite3': '^12.11.1' },
    { '@types/better-sqlite3': '^9.6.0' },
  ),
  oracle: { entities: NOTHING },
  firebird: { entities: NOTHING },
  snowflake: { entities: NOTHING },

  postgres: {
    ...allLayers({ pg: '^8.23.1' }, { '@types/pg': '^8.23.1' }),
    controllers: {
      dependencies: {},
      // Exact, as these open the data that the plugin's own copy wrote.
      devDependencies: {
        '@electric-sql/pglite': '0.6.3',
        '@electric-sql/pglite-pgvector': '0.1.3',
      },
    },
  },
};

/** What the generated code of these layers imports. */
export function packagesFor(
  layers: readonly Layer[],
  provider: ProviderName,
  { zod }: Entities,
): Packages {
  const all = layers.flatMap((layer) => [
    SHARED[layer],
    BY_PROVIDER[provider][layer] ?? NOTHING,
    zod && layer === 'entities' ? ZOD : NOTHING,
  ]);
  const merged = (kind: keyof Packages): Record<string, string> =>
    Object.fromEntries(
      all.flatMap((packages) => Object.entries(packages[kind])),
    );
  return {
    dependencies: merged('dependencies'),
    devDependencies: merged('devDependencies'),
  };
}

export function hasLayer(layer: Layer, provider: ProviderName): boolean {
  return layer in BY_PROVIDER[provider];
}

export function requireLayer(layer: Layer, provider: ProviderName): void {
  if (hasLayer(layer, provider)) return;
  const offered = Object.keys(BY_PROVIDER[provider]).join(' and ');
  fail(
    CODES.layerUnsupported,
    `${provider} gets only ${offered}, and no ${layer}: those are generated for PostgreSQL, SQL Server, MySQL and SQLite. Generate its ${offered} instead.`,
  );
}

/** The layers below this one whose code it imports. A client reaches its API over HTTP. */
export function importedLayers(layer: Layer): Layer[] {
  return layer === 'client'
    ? ['entities']
    : LAYERS.slice(0, LAYERS.indexOf(layer));
}
