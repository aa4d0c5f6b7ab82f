import { join } from 'node:path';
import { CODES } from '@nx-schema/model';
import { tempFolder } from '@nx-schema/testing';
import { loadUserModule } from './user-module';

it("follows the base tsconfig's paths, where there is no tsconfig.json", async () => {
  const root = tempFolder({
    'tsconfig.base.json': {
      compilerOptions: {
        paths: { '@a/one': ['./one.ts'], '@a/more/*': ['./more/*'] },
      },
    },
    'one.ts': 'export const one = 1;',
    'more/two.ts': 'export const two = 2;',
    'hooks.ts':
      "import { one } from '@a/one'; import { two } from '@a/more/two'; export const sum = one + two;",
  });
  expect(
    (
      await loadUserModule(
        join(root, 'hooks.ts'),
        root,
        CODES.configInvalid,
        'hooks',
      )
    ).sum,
  ).toBe(3);
});
