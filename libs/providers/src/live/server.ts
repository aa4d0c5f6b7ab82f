import type { Config, Connection } from '@nx-schema/config';
import type { Diagnostic, Model } from '@nx-schema/model';

/** Runs SQL on one connection. */
export type Query = <Row>(sql: string) => Promise<Row[]>;

/** How an engine is read live. `readLive` adds time limits, retries and messages. */
export interface Server {
  /** Makes sense of a connection, or refuses it. It opens nothing. */
  locate(connection: Connection, config: Config): Target;
  /** Sets the session up, and learns what this version of the catalog holds. */
  greet(query: Query, config: Config): Promise<LiveCatalog>;
  /** What a driver's error means, where the network's own codes do not say. */
  faultOf(thrown: DriverError): Fault | undefined;
}

export interface Target {
  /** Names the database in messages, and in its fingerprint. */
  place: string;
  /** The login and the protection of the line, for `--verbose`. It holds no secret. */
  details: string[];
  /** The setting that accepts a certificate unseen. */
  trustSetting?: string;
  /** What else to try when the server does not answer. */
  reachAdvice?: string;
  /** Once `signal` aborts, it cuts the line, as far as the driver lets it. */
  open(signal: AbortSignal): Promise<Session>;
}

export interface Session {
  query: Query;
  close(): unknown;
}

export interface LiveCatalog {
  /** Changes with whatever `read` would give, and not with rows. */
  digest(): Promise<string>;
  /** @param onFetched May be called once the connection is free, while the model is still being built. */
  read(warnings: Diagnostic[], onFetched?: () => void): Promise<Model>;
  /** Changes with every commit on the server, and costs next to nothing. */
  activity?(): Promise<string>;
}

export type Fault =
  | 'unreachable'
  | 'certificate'
  | 'login'
  | 'database'
  | 'permission'
  | 'timeout'
  | 'settings'
  | 'size'
  | 'lost';

/** The fields in which drivers put their codes. */
export interface DriverError {
  message: string;
  code?: string | number;
  errno?: number;
  number?: number;
  gdscode?: number;
}

/** The first fault whose pattern matches a driver's code or message. */
export function faultIn(
  code: string | number | undefined,
  patterns: Partial<Record<Fault, RegExp>>,
): Fault | undefined {
  return (Object.keys(patterns) as Fault[]).find((fault) =>
    patterns[fault]?.test(String(code)),
  );
}

export function loginOf({ user, password, accessToken }: Connection): string[] {
  return [
    user && `user ${user}`,
    accessToken ? 'token ***' : password && 'password ***',
  ].filter((part): part is string => Boolean(part));
}
