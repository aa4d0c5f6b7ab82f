import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { loadConfig, parseModel, type LiveSource } from '@nx-schema/config';
import {
  formatDiagnostic,
  SchemaError,
  serializeModel,
} from '@nx-schema/model';
import { fingerprintSource, readDatabase } from '@nx-schema/providers';
import { readLive } from '../../libs/providers/src/live/read-live';
import { providerFor } from '../../libs/providers/src/providers';
import { tempFolder, type Files } from './files';

/** A database project whose source is this connection. */
export function liveProject(
  provider: string,
  connection: string,
  settings: object = {},
  files: Files = {},
) {
  const folder = tempFolder({
    'schema.config.json': { provider, source: { connection }, ...settings },
    ...files,
  });
  const config = loadConfig(join(folder, 'schema.config.json'));
  const read = async () => {
    const { model, warnings } = await readDatabase(config);
    return {
      model: parseModel(serializeModel(model), 'model.json'),
      warnings: warnings.map(formatDiagnostic),
    };
  };
  return {
    folder,
    read,
    model: async () => (await read()).model,
    error: () => errorOf(read()),
    fingerprint: () => fingerprintSource(config),

    /** The real import, which awaits `onQuery` before each of its queries. */
    async watch(onQuery: (sql: string) => unknown) {
      const { server } = await providerFor(config.provider);
      const greet: typeof server.greet = (query, settings) =>
        server.greet(async (sql) => {
          await onQuery(sql);
          return query(sql);
        }, settings);
      return readLive(
        { ...server, greet },
        config,
        config.source as LiveSource,
        {},
        true,
      );
    },
  };
}

/** The message of a diagnostic that has to come. */
export async function errorOf(work: Promise<unknown>) {
  const thrown = await work.then(
    () => new Error('It did not fail.'),
    (error: unknown) => error,
  );
  if (!(thrown instanceof SchemaError)) throw thrown;
  return thrown.message;
}

/** A loopback relay to a test server, which can be made to fail. */
export async function relayTo(url: string) {
  const { hostname, port } = new URL(url);
  const sockets = new Set<Socket>();
  let isFrozen = false;
  let isRefusing = false;
  const server = createServer((client) => {
    if (isRefusing) return void client.destroy();
    const upstream = connect(Number(port), hostname);
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(from);
      from.on('data', (chunk) => isFrozen || to.write(chunk));
      from.on('error', () => to.destroy());
      from.on('close', () => {
        sockets.delete(from);
        to.destroy();
      });
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: url.replace(
      `${hostname}:${port}`,
      `127.0.0.1:${(server.address() as AddressInfo).port}`,
    ),
    freeze: () => (isFrozen = true),
    cut,
    /** Hangs up on everyone, until it is told otherwise. */
    refuse(wanted: boolean) {
      isRefusing = wanted;
      cut();
    },
    /** Resolves once the client has let go of every connection. */
    released: () => once(server.close(), 'close'),
  };
}
