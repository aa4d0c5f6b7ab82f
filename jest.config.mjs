// As it loads, Snowflake's driver would ask each cloud's metadata address where it runs.
process.env.SNOWFLAKE_DISABLE_PLATFORM_DETECTION = 'true';

/** @type {import('jest').Config} */
const shared = {
  transform: {
    '\\.(ts|gen\\.js)$': [
      '@swc/jest',
      { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } },
    ],
  },
  testMatch: ['**/*.spec.ts'],
  transformIgnorePatterns: ['/node_modules/', '<rootDir>/(dist|tmp)/'],
  modulePathIgnorePatterns: ['<rootDir>/(tmp|.nx)/.*package.json'],
  moduleNameMapper: {
    '^@nx-schema/testing$': '<rootDir>/tools/testing/index.ts',
    '^@nx-schema/(\\w+)$': '<rootDir>/libs/$1/src/index.ts',
  },
};

/** @type {import('jest').Config} */
export default {
  testTimeout: 600_000,
  // Embedded PostgreSQL takes close to 1 GB, and Nx brings processes of its own.
  maxWorkers: 2,
  workerIdleMemoryLimit: '2GB',
  projects: [
    { ...shared, displayName: 'unit', roots: ['libs', 'tools/build'] },
    ...['nx', 'workflows', 'corpus', 'live', 'browser', 'install'].map(
      (name) => ({
        ...shared,
        displayName: name,
        roots: [`tools/suites/${name}`],
      }),
    ),
  ],
};
