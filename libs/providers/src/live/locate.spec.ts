import { join } from 'node:path';
import {
  CAPABILITIES,
  findConnection,
  loadConfig,
  type LiveSource,
} from '@nx-schema/config';
import { errorOf, tempFolder } from '@nx-schema/testing';
import { configurationOf } from '../mssql/live/configuration';
import { providerFor } from '../providers';
import { loadDriver } from './driver';

function configOf(provider: string, connection: string, files = {}) {
  return loadConfig(
    join(
      tempFolder({
        'schema.config.json': { provider, source: { connection } },
        ...files,
      }),
      'schema.config.json',
    ),
  );
}

/** Nothing here opens a connection. */
async function locate(provider: string, text: string) {
  const config = configOf(provider, text);
  const { connection } = await findConnection(
    config,
    config.source as LiveSource,
  );
  return {
    connection,
    ...(await providerFor(config.provider)).server.locate(connection, config),
  };
}

it.each([
  ['postgres', 'postgres://me:hunter2@[::1]/shop', '[::1]:5432/shop', 'no TLS'],
  [
    'postgres',
    'Host=db:6543,spare;Username=me;Password=hunter2',
    'db:6543/me',
    'TLS if offered, certificate verified',
  ],
  [
    'pgsql',
    'Host=db;Database=shop;SSL Mode=Require;Trust Server Certificate=true',
    'db:5432/shop',
    'TLS, certificate not verified',
  ],
  [
    'mysql',
    'Server=db;Database=shop;Uid=me;Pwd=hunter2;SslMode=VerifyFull',
    'db:3306/shop',
    'TLS, certificate verified',
  ],
  [
    'mssql',
    'mssql://me:hunter2@db:14330/shop',
    'db:14330/shop',
    'TLS, certificate verified',
  ],
  [
    'mssql',
    'sqlserver://db\\dev;database=shop;user=me;password=hunter2;encrypt=false',
    'db\\dev/shop',
    'no TLS',
  ],
  [
    'oracle',
    'oracle://me:hunter2@db/shop?ssl=true',
    'tcps://db:1521/shop',
    'password ***',
  ],
  [
    'oracle',
    'Data Source=(DESCRIPTION=(ADDRESS=(HOST=db)));User Id=me;Password=hunter2',
    '(DESCRIPTION=(ADDRESS=(HOST=db)))',
    'user me',
  ],
  [
    'firebird',
    'Database=db:C:\\data\\shop.fdb;User=me;Password=hunter2',
    'db:3050/C:\\data\\shop.fdb',
    'user me',
  ],
  [
    'firebird',
    'DataSource=db;Port=3051;Database=C:\\shop.fdb;User=me',
    'db:3051/C:\\shop.fdb',
    'user me',
  ],
  [
    'firebird',
    'firebird://me:hunter2@db/data/shop.fdb',
    'db:3050//data/shop.fdb',
    'user me',
  ],
  [
    'snowflake',
    'snowflake://me:hunter2@org-name/shop/sales?warehouse=small',
    'org-name/shop',
    'TLS, certificate verified',
  ],
  [
    'snowflake',
    'host=localhost;port=8080;user=me;db=shop',
    'localhost:8080/shop',
    'user me',
  ],
])('places %s at %s', async (provider, text, place, detail) => {
  const target = await locate(provider, text);
  expect(target.place).toBe(place);
  expect(target.details).toContain(detail);
  expect(target.details.join()).not.toContain('hunter2');
});

describe('SQL Server', () => {
  const configured = async (text: string) =>
    configurationOf((await locate('mssql', text)).connection);

  it.each([
    ['Server=localhost\\dev,14330;Database=app', 'localhost', 14330, undefined],
    ['Data Source=localhost\\dev', 'localhost', undefined, 'dev'],
    ['Server=tcp:localhost,14330', 'localhost', 14330, undefined],
    ['Server=.', 'localhost', undefined, undefined],
    ['Addr=(local) , 1500', 'localhost', 1500, undefined],
  ])('reads %s as .NET does (case 39)', async (text, host, port, instance) => {
    const { server, options, authentication } = await configured(
      `${text};User Id=me;Password='a;b''c'`,
    );
    expect([server, options.port, options.instanceName]).toEqual([
      host,
      port,
      instance,
    ]);
    expect(authentication.options).toEqual({
      userName: 'me',
      password: "a;b'c",
    });
    expect(options).toMatchObject({
      encrypt: true,
      trustServerCertificate: false,
    });
  });

  it.each([
    [
      'Authentication=Active Directory Default',
      'azure-active-directory-default',
      {},
    ],
    [
      'Authentication=ActiveDirectoryManagedIdentity;User Id=app',
      'azure-active-directory-msi-vm',
      { clientId: 'app' },
    ],
    [
      'Authentication=Active Directory Service Principal;User Id=app@corp;Password=s',
      'azure-active-directory-service-principal-secret',
      { clientId: 'app', tenantId: 'corp', clientSecret: 's' },
    ],
    [
      'Authentication=Active Directory Password;User Id=me@corp;Password=s;Client Id=app',
      'azure-active-directory-password',
      { userName: 'me@corp', clientId: 'app' },
    ],
    [
      'Integrated Security=SSPI;User Id=CORP\\me;Password=s',
      'ntlm',
      { domain: 'CORP', userName: 'me' },
    ],
  ])(
    'gives the driver a login that it accepts for %s',
    async (text, type, options) => {
      const configuration = await configured(`Server=db;${text}`);
      const { Connection } = await import('tedious');
      expect(new Connection(configuration).config.authentication).toMatchObject(
        { type, options },
      );
    },
  );
});

it.each([
  ['mssql', 'Server=(localdb)\\MSSQLLocalDB', /LocalDB.*DACPAC/],
  [
    'mssql',
    'Server=db;Trusted_Connection=True',
    /Windows integrated security.*SQL login/,
  ],
  ['mssql', 'Server=np:\\\\db\\pipe\\sql', /named pipes/],
  [
    'mssql',
    'Server=db;Authentication=Active Directory Interactive',
    /az login/,
  ],
  ['mssql', 'Server=db,hunter2', /port that is not a number/],
  [
    'postgres',
    'Host=db;Integrated Security=true',
    /Windows integrated security/,
  ],
  ['postgres', 'Host=db;sslmode=hunter2', /unknown "sslmode"/],
  [
    'postgres',
    'Host=db;sslrootcert=gone.pem',
    /"sslrootcert" that cannot be read/,
  ],
  ['mysql', 'Server=db', /names no database/],
  ['sqlite', 'Data Source=:memory:', /memory/],
  ['oracle', 'Data Source=me/hunter2@db', /login inside its data source/],
  ['firebird', 'Database=shop.fdb;ServerType=1', /embedded/],
])('says what cannot work in %s %s', async (provider, text, message) => {
  const said = await errorOf(
    locate(provider, provider === 'sqlite' ? text : `${text};Password=hunter2`),
  );
  expect(said).toMatch(message);
  expect(said).not.toContain('hunter2');
});

describe('a driver', () => {
  const load = (files: object) => () => {
    const config = configOf('mysql', 'Server=db', files);
    loadDriver(
      {
        ...config,
        capabilities: {
          ...CAPABILITIES.mysql,
          driver: { name: 'some-driver', range: '^3.1.0' },
        },
      },
      (exports) => exports,
    );
  };

  it.each([
    [{}, 'npm install --save-dev "some-driver@^3.1.0"'],
    [{ 'yarn.lock': '' }, 'yarn add --dev "some-driver@^3.1.0"'],
    [{ 'pnpm-lock.yaml': '' }, 'pnpm add --save-dev "some-driver@^3.1.0"'],
    [
      { 'pnpm-lock.yaml': '', 'pnpm-workspace.yaml': '' },
      'pnpm add --workspace-root --save-dev "some-driver@^3.1.0"',
    ],
    [
      { 'node_modules/some-driver/index.js': 'throw new Error("No bindings")' },
      'No bindings. Build it: npm rebuild some-driver',
    ],
  ])('that is missing beside %j gives the command', (files, command) => {
    expect(load(files)).toThrow(command);
  });
});
