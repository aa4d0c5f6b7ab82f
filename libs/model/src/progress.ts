import { channel } from 'node:diagnostics_channel';

/** With no step, the last one has ended. */
export interface Progress {
  step?: string;
  done?: number;
  total?: number;
}

/** The libraries only publish. Whoever runs them decides what is shown. */
export const PROGRESS = channel('nx-schema:progress');

export function reportProgress(progress: Progress): void {
  PROGRESS.publish(progress);
}

/** Like `map`, and says how far it has come. */
export function mapWithProgress<Item, Result>(
  step: string,
  items: readonly Item[],
  work: (item: Item) => Result,
): Result[] {
  try {
    return items.map((item, done) => {
      reportProgress({ step, done, total: items.length });
      return work(item);
    });
  } finally {
    reportProgress({});
  }
}

export async function withProgress<Result>(
  step: string,
  work: () => Promise<Result> | Result,
): Promise<Result> {
  reportProgress({ step });
  try {
    return await work();
  } finally {
    reportProgress({});
  }
}
