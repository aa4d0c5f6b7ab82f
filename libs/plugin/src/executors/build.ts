import { join } from 'node:path';
import {
  CODES,
  error,
  GENERATED_MARK,
  SchemaError,
  type Diagnostic,
} from '@nx-schema/model';
import { build, type BuildFailure, type Message, type Plugin } from 'esbuild';
import { DiskFolder } from '../output/disk-folder';
import { BUNDLE_FILE } from '../workspace/layout';
import { executor } from './lib/task';

/** Bundles the workspace's own code, and leaves installed packages to Node. */
const externalPackages: Plugin = {
  name: 'external-packages',
  setup(bundler) {
    bundler.onResolve(
      { filter: /^[^./]/ },
      async ({ path, importer, resolveDir, kind, pluginData }) => {
        if (pluginData || kind === 'entry-point') return undefined;
        const resolved = await bundler.resolve(path, {
          importer,
          resolveDir,
          kind,
          pluginData: true,
        });
        // PGlite need not be installed where the API has a real database.
        const isOptional =
          resolved.errors.length > 0 && kind === 'dynamic-import';
        return isOptional || /[\\/]node_modules[\\/]/.test(resolved.path)
          ? { path, external: true }
          : undefined;
      },
    );
  },
};

export default executor<{ main: string }>(
  async ({ main }, { workspaceRoot, project: { root } }) => {
    const { outputFiles } = await build({
      absWorkingDir: workspaceRoot,
      entryPoints: [join(workspaceRoot, root, main)],
      bundle: true,
      write: false,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      logLevel: 'silent',
      banner: { js: GENERATED_MARK },
      plugins: [externalPackages],
    }).catch((thrown: unknown) => {
      const { errors } = thrown as Partial<BuildFailure>;
      throw errors ? new SchemaError(errors.map(diagnosticOf)) : thrown;
    });
    const folder = new DiskFolder(root, workspaceRoot);
    for (const { contents } of outputFiles) folder.write(BUNDLE_FILE, contents);
    console.log(`Built ${root}/${BUNDLE_FILE}`);
    return true;
  },
);

function diagnosticOf({ text, location }: Message): Diagnostic {
  return error(
    CODES.buildFailed,
    text,
    location
      ? {
          file: location.file,
          line: location.line,
          column: location.column + 1,
        }
      : undefined,
  );
}
