import { existsSync } from 'node:fs';
import { fail, messageOf, startOf, type Code } from '@nx-schema/model';
import { findBaseTsConfig, relativePath } from './paths';

/**
 * The exports of a TypeScript or JavaScript module of the user's, as it is on disk now.
 *
 * @param setting What named it, for the message when it is not there.
 */
export async function loadUserModule(
  path: string,
  workspaceRoot: string,
  code: Code,
  setting: string,
): Promise<Record<string, unknown>> {
  const refuse = (fault: string): never =>
    fail(
      code,
      `The module ${fault}`,
      startOf(relativePath(workspaceRoot, path)),
    );
  if (!existsSync(path)) refuse(`does not exist. Correct "${setting}".`);
  const { createJiti } = await import('jiti');
  return createJiti(path, {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    alias: await aliasesOf(workspaceRoot).catch((thrown: unknown) =>
      refuse(`cannot be loaded: ${messageOf(thrown)}`),
    ),
  })
    .import<Record<string, unknown>>(path)
    .catch((thrown: unknown) =>
      refuse(
        `cannot be loaded: ${messageOf(thrown).split('\nRequire stack')[0] ?? ''}`,
      ),
    );
}

/** The workspace's `paths`. By itself, jiti reads only a file that is called tsconfig.json. */
async function aliasesOf(
  workspaceRoot: string,
): Promise<Record<string, string>> {
  const path = findBaseTsConfig(workspaceRoot);
  if (!path) return {};
  const { createPathsMatcher, parseTsconfig } = await import('get-tsconfig');
  const config = parseTsconfig(path);
  const match = createPathsMatcher({ path, config });
  const bare = (pattern: string): string => pattern.replace(/\/\*(\.ts)?$/, '');
  return Object.fromEntries(
    Object.keys(config.compilerOptions?.paths ?? {}).flatMap((pattern) => {
      const target = match?.(pattern)[0];
      return target ? [[bare(pattern), bare(target)]] : [];
    }),
  );
}
