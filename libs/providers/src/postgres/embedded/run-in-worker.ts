import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import {
  CODES,
  error,
  reportProgress,
  SchemaError,
  type Diagnostic,
  type Position,
} from '@nx-schema/model';
import type { EmbeddedDatabase, Import, SqlSource } from '../../provider';

export interface Results {
  import: Import;
  embed: EmbeddedDatabase;
}

export interface Job {
  task: keyof Results;
  source: SqlSource;
}

export type Report =
  /** The statement that is now running; none once the last has ended. */
  | { kind: 'running'; position?: Position }
  | { kind: 'done'; result: Results[keyof Results] }
  | { kind: 'refused'; diagnostics: readonly Diagnostic[] };

/**
 * PGlite has no working `statement_timeout` and blocks its thread, so only
 * another thread can stop it. Ending the worker also frees its memory.
 */
export async function runInWorker<Task extends keyof Results>(
  task: Task,
  source: SqlSource,
): Promise<Results[Task]> {
  const job: Job = { task, source };
  const worker = new Worker(join(__dirname, 'postgres-worker.js'), {
    workerData: job,
    execArgv: [],
  });
  let count = 0;
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (report: Report) => {
        clearTimeout(timer);
        if (report.kind === 'done') resolve(report.result as Results[Task]);
        else if (report.kind === 'refused')
          reject(new SchemaError(report.diagnostics));
        else if (report.position) {
          reportProgress({ step: 'Running statements', done: count++ });
          const message = `The statement was stopped after ${source.timeoutSeconds} s. Mend it if it never ends, or else raise "timeoutSeconds".`;
          timer = setTimeout(() => {
            reject(
              new SchemaError([
                error(CODES.statementTimedOut, message, report.position),
              ]),
            );
          }, source.timeoutSeconds * 1000);
        }
      });
      worker.on('error', reject);
      worker.on('exit', (code) => {
        reject(
          new Error(`Embedded PostgreSQL ended early, with code ${code}.`),
        );
      });
    });
  } finally {
    clearTimeout(timer);
    reportProgress({});
    await worker.terminate();
  }
}
