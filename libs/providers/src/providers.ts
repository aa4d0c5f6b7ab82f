import type { ProviderName } from '@nx-schema/model';
import type { Provider } from './provider';

/** A project loads only its own engine's code. */
const PROVIDERS: Record<ProviderName, () => Promise<Provider>> = {
  mssql: async () => (await import('./mssql/mssql-provider')).mssqlProvider,
  postgres: async () =>
    (await import('./postgres/postgres-provider')).postgresProvider,
};

export function providerFor(name: ProviderName): Promise<Provider> {
  return PROVIDERS[name]();
}
