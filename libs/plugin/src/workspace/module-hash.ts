import { findBaseTsConfig } from '@nx-schema/config';
import { fingerprint } from '@nx-schema/model';

/** A hash of a user's module and of the files that it imports. */
export async function hashOfModule(
  workspaceRoot: string,
  path: string,
): Promise<string> {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    absWorkingDir: workspaceRoot,
    entryPoints: [`./${path}`],
    tsconfig: findBaseTsConfig(workspaceRoot),
    bundle: true,
    write: false,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    logLevel: 'silent',
  });
  return fingerprint(outputFiles.map(({ contents }) => contents));
}
