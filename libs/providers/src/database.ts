import type { Config } from '@nx-schema/config';
import { fingerprint, withProgress } from '@nx-schema/model';
import { fingerprintLive, readLive } from './live/read-live';
import { modelWarnings } from './model-warnings';
import type {
  CheckpointPlace,
  EmbeddedDatabase,
  FileReader,
  Import,
  Reporter,
} from './provider';
import { providerFor } from './providers';
import { snapshotReader } from './snapshot';
import { withoutGenerated } from './without-generated';

/** Reads a project's source into the model. */
export async function readDatabase(
  config: Config,
  reporter: Reporter = {},
  checkpoint?: CheckpointPlace,
): Promise<Import> {
  const { source, provider } = config;
  const imported =
    source.kind === 'connection'
      ? await readLive(
          (await providerFor(provider)).server,
          config,
          source,
          reporter,
          false,
        )
      : await withProgress('Reading the schema', async () =>
          (await filesOf(config)).read(config, checkpoint),
        );
  return withWarnings(imported, config);
}

/** The same, with the value of `fingerprintSource` that belongs to this very model. */
export async function readWithFingerprint(
  config: Config,
  reporter: Reporter = {},
): Promise<Import & { fingerprint: string }> {
  if (config.source.kind !== 'connection')
    return {
      fingerprint: await fingerprintSource(config),
      ...(await readDatabase(config)),
    };
  const { server } = await providerFor(config.provider);
  const live = await readLive(server, config, config.source, reporter, true);
  return {
    ...withWarnings(live, config),
    fingerprint: withSettings(live.fingerprint, config),
  };
}

/** Gives nothing if the project's source cannot run without a server. */
export async function embedDatabase(
  config: Config,
): Promise<EmbeddedDatabase | undefined> {
  return config.source.kind === 'connection'
    ? undefined
    : (await filesOf(config)).embed?.(config);
}

/** Changes with every file, every object on a server and every setting that `readDatabase` depends on. */
export async function fingerprintSource(
  config: Config,
  reporter: Reporter = {},
): Promise<string> {
  const { source, provider } = config;
  const content =
    source.kind === 'connection'
      ? await fingerprintLive(
          (await providerFor(provider)).server,
          config,
          source,
          reporter,
        )
      : await (await filesOf(config)).fingerprint(config, reporter.saw);
  return withSettings(content, config);
}

/** Changes with every statement that the source runs, but with no comment. It asks no server. */
export async function fingerprintStatements(config: Config): Promise<string> {
  return config.source.kind === 'connection'
    ? ''
    : (await filesOf(config)).fingerprintStatements(config);
}

async function filesOf({ source, provider }: Config): Promise<FileReader> {
  if (source.kind === 'model') return snapshotReader(source.path);
  const { files } = await providerFor(provider);
  if (!files)
    throw new Error(
      `The config let files through for ${provider}, which reads none.`,
    );
  return files;
}

function withWarnings(all: Import, config: Config): Import {
  const imported = withoutGenerated(all);
  return {
    ...imported,
    warnings: [...imported.warnings, ...modelWarnings(imported, config)],
  };
}

function withSettings(content: string, config: Config): string {
  const { provider, defaultSchema, variables, declarations, tinyintAsBoolean } =
    config;
  return fingerprint([
    JSON.stringify([
      provider,
      defaultSchema,
      [...variables],
      declarations,
      tinyintAsBoolean,
    ]),
    content,
  ]);
}
