import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENV, ROOT } from './site';

export interface Contender {
  name: string;
  command: string[];
  cwd: string;
  env?: NodeJS.ProcessEnv;
  /** Runs before each measurement, and is not part of it. */
  prepare?: () => void;
  /** Throws if a run has not done its work, so that no failure passes for speed. */
  check?: (output: string) => void;
}

export interface Figure {
  name: string;
  seconds: number;
  megabytes: number;
  /** The time of each round. */
  rounds: number[];
}

export const GNU_TIME = '/usr/bin/time';

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** One whole process: its wall time, and the peak memory of the largest in its tree. */
export function measure({
  name,
  command,
  cwd,
  env,
  prepare,
  check,
}: Contender): Omit<Figure, 'rounds'> & { output: string } {
  prepare?.();
  const report = join(ROOT, 'peak');
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    GNU_TIME,
    ['-f', '%M', '-o', report, ...command],
    {
      cwd,
      env: { ...ENV, ...env },
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    },
  );
  const seconds = (performance.now() - start) / 1000;
  const output = stdout + stderr;
  if (status !== 0) throw new Error(`${name} failed:\n${output.slice(-4000)}`);
  check?.(output);
  return {
    name,
    seconds,
    megabytes: Number(readFileSync(report, 'utf8')) / 1024,
    output,
  };
}

/** Short races go on for this long, as single runs of a second differ widely. */
const RACE_SECONDS = 30;
const MAX_ROUNDS = 21;

/** Each in turn, so that a busy moment of the machine meets them alike. */
export function race(contenders: Contender[], runs: number): Figure[] {
  const rounds: Omit<Figure, 'rounds'>[][] = [];
  const end = performance.now() + (runs > 1 ? RACE_SECONDS * 1000 : 0);
  while (
    rounds.length < runs ||
    (rounds.length < MAX_ROUNDS && performance.now() < end)
  )
    rounds.push(contenders.map(measure));
  return contenders.map(({ name }, index) => {
    const own = rounds.flatMap((round) => round[index] ?? []);
    return {
      name,
      seconds: median(own.map(({ seconds }) => seconds)),
      megabytes: median(own.map(({ megabytes }) => megabytes)),
      rounds: own.map(({ seconds }) => seconds),
    };
  });
}

/** The median of the rounds' own ratios, which the machine's drift touches least. */
export function ratioOf(values: number[], base: number[]): number {
  return median(
    values
      .slice(0, base.length)
      .map((value, round) => value / (base[round] ?? NaN)),
  );
}

/** The ratios are to the first figure. */
export function report(title: string, figures: Figure[]): void {
  const [first] = figures;
  if (!first) return;
  console.log(`\n${title}`);
  for (const { name, seconds, megabytes, rounds } of figures)
    console.log(
      `  ${name.padEnd(34)}${seconds.toFixed(2).padStart(7)} s${megabytes.toFixed(0).padStart(6)} MB` +
        `   time ×${ratioOf(rounds, first.rounds).toFixed(2)}, memory ×${(megabytes / first.megabytes).toFixed(2)}, ${rounds.length} runs`,
    );
}
