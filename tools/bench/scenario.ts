export interface Options {
  sizes: number[];
  runs: number;
  /** Only the contenders whose names match. */
  only: RegExp;
  /** The URL of a PostgreSQL database with the synthetic schema of this size. */
  database: (size: number) => Promise<string>;
}

export type Scenario = (options: Options) => Promise<void> | void;

/** The size of the scenarios that have only one. */
export const USUAL_SIZE = 1000;

export function demand(isSo: boolean, fault: string): void {
  if (!isSo) throw new Error(fault);
}
