import type { ProviderName } from '@nx-schema/model';
import { postgresProvider } from './postgres/postgres-provider';
import type { Provider } from './provider';

const PROVIDERS: Record<ProviderName, Provider> = {
  postgres: postgresProvider,
};

export function providerFor(name: ProviderName): Provider {
  return PROVIDERS[name];
}
