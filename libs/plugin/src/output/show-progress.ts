import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { PROGRESS, type Progress } from '@nx-schema/model';

const QUIET_MS = 2000;
const REDRAW_MS = 100;
const LOG_MS = 5000;
const CLEAR_LINE = '\r\u001b[K';

interface Output {
  isTTY?: boolean;
  write(text: string): unknown;
}

/** Work inside other work is shown once. */
let isShowing = false;

/** Shows what long work is doing: in one line on a terminal, and else in a plain line now and then. */
export async function showingProgress<Result>(
  work: () => Promise<Result> | Result,
  output: Output = process.stderr,
): Promise<Result> {
  if (isShowing) return work();
  isShowing = true;
  const isTerminal = output.isTTY === true && !process.env.CI;
  let current: Progress = {};
  let due = Date.now() + QUIET_MS;
  let isDrawn = false;

  const show = (): void => {
    const { step, done, total } = current;
    if (!step) {
      if (isDrawn) output.write(CLEAR_LINE);
      isDrawn = false;
    } else if (Date.now() >= due) {
      const count =
        done === undefined
          ? ''
          : ` ${done}${total === undefined ? '' : `/${total}`}`;
      output.write(
        isTerminal ? `${CLEAR_LINE}${step}…${count}` : `${step}...${count}\n`,
      );
      isDrawn = isTerminal;
      due = Date.now() + (isTerminal ? REDRAW_MS : LOG_MS);
    }
  };
  const hear = (progress: unknown): void => {
    current = progress as Progress;
    show();
  };
  // Work that keeps the thread busy reports by itself. This is for work that waits.
  const timer = setInterval(show, REDRAW_MS).unref();
  subscribe(PROGRESS.name, hear);
  try {
    return await work();
  } finally {
    isShowing = false;
    clearInterval(timer);
    unsubscribe(PROGRESS.name, hear);
    hear({});
  }
}
