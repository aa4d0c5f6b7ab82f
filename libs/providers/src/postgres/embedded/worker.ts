import { parentPort, workerData } from 'node:worker_threads';
import { SchemaError } from '@nx-schema/model';
import { embedSource, importSource } from './import-source';
import type { Host } from './load-source';
import type { Job, Report } from './run-in-worker';
import { startDatabase } from './start-database';

function report(message: Report): void {
  parentPort?.postMessage(message);
}

async function run({ task, source }: Job): Promise<void> {
  const host: Host = {
    startDatabase,
    onStatement: (position) => {
      report({ kind: 'running', position });
    },
  };
  try {
    report({
      kind: 'done',
      result: await (task === 'import' ? importSource : embedSource)(
        source,
        host,
      ),
    });
  } catch (thrown) {
    if (!(thrown instanceof SchemaError)) throw thrown;
    report({ kind: 'refused', diagnostics: thrown.diagnostics });
  }
}

void run(workerData as Job);
