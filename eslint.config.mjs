import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** What each lib may import. Imports run one way, down this list. */
const MAY_IMPORT = {
  plugin: [
    'codegen',
    'sqlgen',
    'docs',
    'migrate',
    'analysis',
    'providers',
    'config',
    'model',
  ],
  api: ['codegen', 'analysis', 'providers', 'config', 'model'],
  migrate: ['config', 'model'],
  codegen: ['analysis', 'runtime', 'config', 'model'],
  docs: ['analysis', 'config', 'model'],
  sqlgen: ['analysis', 'config', 'model'],
  providers: ['config', 'model'],
  analysis: ['config', 'model'],
  config: ['model'],
  model: [],
  runtime: [],
};

const TESTS = ['**/*.spec.ts', 'tools/testing/**', 'tools/suites/**'];

/**
 * @param {[string, string[]]} entry
 * @returns {import('eslint').Linter.Config}
 */
function boundariesOf([lib, allowed]) {
  const patterns = [
    {
      regex: `^@nx-schema/(?!(${allowed.join('|')})$)`,
      message: `libs/${lib} may import ${allowed.join(', ') || 'no other lib'}.`,
    },
    {
      regex: '^\\.\\./.*\\bsrc(/|$)',
      message: 'Import another lib by its entry, @nx-schema/<lib>.',
    },
  ];
  if (lib !== 'plugin')
    patterns.push({
      regex: '^(nx|@nx)(/|$)',
      message: 'Only libs/plugin knows of Nx.',
    });
  if (['codegen', 'sqlgen', 'docs'].includes(lib))
    patterns.push({
      regex: '^(node:)?fs(/|$)',
      message: 'Renderers touch no disk.',
    });
  return {
    files: [`libs/${lib}/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['**/dist', 'apps/*/docs', '**/*.gen.{js,cjs}', '.nx', 'tmp'] },
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  {
    languageOptions: {
      parserOptions: {
        project: './tsconfig.json',
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      // The type checker knows the globals, in JavaScript files too.
      'no-undef': 'off',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        { allowExpressions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowNumber: true },
      ],
    },
  },
  // JavaScript states its types in JSDoc, which this rule does not read.
  {
    files: ['**/*.mjs'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  Object.entries(MAY_IMPORT).map(boundariesOf),
  {
    // Tests need no annotations, and they load generated code, which has no static type.
    files: TESTS,
    rules: Object.fromEntries(
      [
        'explicit-function-return-type',
        'no-explicit-any',
        'no-non-null-assertion',
        'no-unsafe-argument',
        'no-unsafe-assignment',
        'no-unsafe-call',
        'no-unsafe-member-access',
        'no-unsafe-return',
        'restrict-plus-operands',
      ].map((rule) => [`@typescript-eslint/${rule}`, 'off']),
    ),
  },
);
