import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { relativePath } from '@nx-schema/config';
import {
  CODES,
  fail,
  formatDiagnostic,
  reportProgress,
} from '@nx-schema/model';
import type * as TypeScript from 'typescript';
import { executor } from './lib/task';

/**
 * Checks sources and emits nothing, whether the workspace uses paths or project
 * references. `tsc` would want each referenced project built first.
 */
/** The checker asks often whether to stop, which is the only sign of life that it gives. */
const HEARTBEAT = {
  isCancellationRequested: (): boolean => false,
  throwIfCancellationRequested(): void {
    reportProgress({ step: 'Checking types' });
  },
};

export default executor<{ tsConfig: string }>(
  ({ tsConfig }, { workspaceRoot, project }) => {
    const path = join(workspaceRoot, project.root, tsConfig);
    const ts = loadTypeScript(path);
    const file = ts.readConfigFile(path, (name) => ts.sys.readFile(name));
    const { fileNames, options, errors } = ts.parseJsonConfigFileContent(
      file.config,
      ts.sys,
      dirname(path),
      undefined,
      path,
    );
    const program = ts.createProgram(fileNames, {
      ...options,
      noEmit: true,
      // `composite` implies it, and options such as `declarationMap` need it.
      declaration: options.declaration ?? options.composite,
      composite: false,
      incremental: false,
      emitDeclarationOnly: false,
      tsBuildInfoFile: undefined,
      rootDir: workspaceRoot,
    });

    const diagnostics = file.error
      ? [file.error]
      : [...errors, ...ts.getPreEmitDiagnostics(program, undefined, HEARTBEAT)];
    reportProgress({});
    for (const { file: source, start = 0, code, messageText } of diagnostics) {
      const { line, character } = source?.getLineAndCharacterOfPosition(
        start,
      ) ?? { line: 0, character: 0 };
      const position = {
        file: relativePath(workspaceRoot, source?.fileName ?? path),
        line: line + 1,
        column: character + 1,
      };
      const message = ts.flattenDiagnosticMessageText(messageText, '\n');
      console.error(
        formatDiagnostic({
          position,
          severity: 'error',
          code: `TS${code}`,
          message,
        }),
      );
    }
    return diagnostics.length === 0;
  },
);

/** The workspace's own version, so that this agrees with the editor. */
function loadTypeScript(from: string): typeof TypeScript {
  let ts: Partial<typeof TypeScript> = {};
  try {
    ts = createRequire(from)('typescript') as typeof TypeScript;
  } catch {
    // Reported below, like a version that has no compiler API.
  }
  if (!ts.createProgram)
    fail(
      CODES.buildFailed,
      'The typecheck target needs TypeScript 5 or 6. Add typescript@6 to the workspace.',
    );
  return ts as typeof TypeScript;
}
