import { splitScript } from '../script/split-script';
import type { Statement } from '../script/statement';
import type { Cursor } from './cursor';
import { extensionRepairs } from './extension-repairs';
import { missingObjectOf } from './failure';
import type { Load } from './load';
import type { Remedy, Repair, Setback } from './repair';
import { giveUpRows } from './row-repairs';
import { createExtensionSchema, SERVER_REPAIRS } from './server-repairs';
import { takeServerStatement } from './server-statements';

/** Far more than a statement needs; it only keeps a repair from going round. */
const MAX_REPAIRS = 200;

/**
 * Runs the cursor's statement, repairing what can be repaired, and moves on.
 * Gives the setback, and stays put, if it cannot.
 *
 * @param lastResort No other file is going to create what the statement lacks.
 */
export async function runStatement(
  written: Statement,
  cursor: Cursor,
  load: Load,
  lastResort: boolean,
): Promise<Setback | undefined> {
  const repairs = lastResort
    ? [
        ...SERVER_REPAIRS,
        createExtensionSchema,
        giveUpRows,
        ...extensionRepairs(),
      ]
    : SERVER_REPAIRS;
  let statement: Remedy = takeServerStatement(written, load) ? 'skip' : written;

  for (let count = 0; statement !== 'skip'; count++) {
    const outcome = await load.engine.run(statement);
    if (!outcome.failure) {
      if (statement.creates) load.applied.push(statement);
      if (statement.runsResults)
        cursor.splice(true, statementsIn(outcome.rows, statement));
      await cursor.advance(true);
      return undefined;
    }
    const { failure } = outcome;
    const setback: Setback = {
      statement,
      failure,
      missing: missingObjectOf(failure),
      migration: cursor.inMigration,
    };
    const remedy =
      count < MAX_REPAIRS
        ? await firstRemedy(repairs, setback, load)
        : undefined;
    if (!remedy) return setback;
    statement = remedy;
  }
  await cursor.advance(false);
  return undefined;
}

async function firstRemedy(
  repairs: Repair[],
  setback: Setback,
  load: Load,
): Promise<Remedy | undefined> {
  for (const repair of repairs) {
    const remedy = await repair(setback, load);
    if (remedy) return remedy;
  }
  return undefined;
}

function statementsIn(rows: unknown[][], { position }: Statement): Statement[] {
  return rows
    .flat()
    .flatMap((value) =>
      typeof value === 'string' ? [...splitScript(value, position.file)] : [],
    )
    .flatMap((item) => ('sql' in item ? [{ ...item, position }] : []));
}
