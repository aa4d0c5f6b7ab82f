import type { Connection } from '@nx-schema/config';
import type { Client } from 'pg';
import {
  addressOf,
  placeOf,
  refuseIntegratedSecurity,
} from '../../live/address';
import {
  faultIn,
  loginOf,
  type DriverError,
  type Fault,
  type Target,
} from '../../live/server';
import { describeTls, tlsOf, withOptionalTls, type Tls } from '../../live/tls';
import { loadPg } from './load-pg';

export function locate(connection: Connection): Target {
  refuseIntegratedSecurity(connection, 'Give a user and a password.');
  // As in libpq, the PG… variables fill in what the connection leaves out.
  const { PGHOST, PGPORT, PGDATABASE } = process.env;
  const address = addressOf(
    connection,
    Number(PGPORT ?? 5432),
    connection.host ?? PGHOST,
  );
  const database = connection.database ?? PGDATABASE ?? connection.user;
  const wanted = tlsOf(connection, address.host);

  return {
    place: placeOf(address, database),
    details: [...loginOf(connection), describeTls(wanted)],
    trustSetting: 'sslmode=no-verify',
    async open(signal) {
      const pg = loadPg();
      const connect = async (tls?: Tls): Promise<Client> => {
        signal.throwIfAborted();
        const client = new pg.Client({
          ...address,
          database,
          user: connection.user,
          password: connection.accessToken ?? connection.password,
          options: connection.get('options'),
          application_name: 'nx-schema',
          ssl: tls
            ? {
                ...tls.files,
                host: address.host,
                rejectUnauthorized: tls.verifiesCertificate,
                ...(!tls.verifiesHost && {
                  checkServerIdentity: () => undefined,
                }),
              }
            : false,
        });
        // The query that is running fails with the same error.
        client.on('error', () => undefined);
        signal.addEventListener('abort', () =>
          client.connection.stream.destroy(),
        );
        await client.connect();
        return client;
      };
      const client = await withOptionalTls(wanted, connect, ({ message }) =>
        message.includes('does not support SSL'),
      );
      return {
        // Several statements give a list of results.
        query: async <Row>(sql: string) =>
          ([await client.query(sql)].flat().at(-1)?.rows ?? []) as Row[],
        close: () => client.end(),
      };
    },
  };
}

export function faultOf({ code, message }: DriverError): Fault | undefined {
  return faultIn(code ?? message, {
    login: /^28|^SASL/,
    database: /^3D000$/,
    permission: /^42501$/,
    timeout: /^(57014|55P03)$/,
    lost: /^(57P0|08)|Connection terminated|not queryable/,
  });
}
