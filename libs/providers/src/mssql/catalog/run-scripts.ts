import type { ScriptRun } from './script-run';

/** Runs each as far as it can go, round and round, so that the order of files does not matter. */
export function runScripts(runs: ScriptRun[]): void {
  for (
    let waiting = runs;
    waiting.length > 0;
    waiting = waiting.filter((run) => !run.isDone)
  ) {
    if (waiting.filter((run) => run.proceed()).length > 0) continue;
    // Nothing more is coming. What a guard excuses goes first, as it may hold the others up.
    const excused = waiting.filter((run) => run.waitsUnderGuard);
    for (const run of excused.length > 0 ? excused : waiting) run.proceed(true);
  }
}
