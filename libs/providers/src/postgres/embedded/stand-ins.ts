import { CODES, warning } from '@nx-schema/model';
import { quoteName } from '../quote';
import type { Statement } from '../script/statement';
import { SQLSTATE, type Failure, type MissingObject } from './failure';
import type { Load } from './load';
import { createHidden, type Remedy, type Setback } from './repair';

/** Statements that must not be lost for the sake of a function. */
export const DEFINES_COLUMNS =
  /^(create (\w+ ){0,3}(table|view|domain)|alter (table|domain)|do) /;

/** What a stand-in is tried as, where the server does not say what it wants. */
const RESULT_TYPES = [
  'double precision',
  'integer',
  'timestamptz',
  'jsonb',
  'boolean',
];
const UNKNOWN_RESULT = 'public."unknown"';

interface StandIn {
  signature: string;
  /** The operator that the function is behind, if any. */
  operator?: { symbol: string; left: string; right: string };
  result: string;
  untried: string[];
}

/** Makes up a function or an operator, then tries result types until the statement accepts one. */
export class StandInFunctions {
  #latest: StandIn | undefined;

  async repair(
    { statement, failure, missing }: Setback,
    load: Load,
  ): Promise<Remedy | undefined> {
    if (!DEFINES_COLUMNS.test(statement.opening)) return undefined;
    const [, left, symbol, right] =
      /^operator does not exist: (.+?) ([-+*/<>=~!@#%^&|`?]+) (.+)/.exec(
        failure.message,
      ) ?? [];
    const isResult = (type: string): boolean =>
      type === this.#latest?.result.replace('public.', '') ||
      type === this.#latest?.result;

    let done = false;
    if (missing?.kind === 'function' && missing.signature !== undefined)
      done = await this.#createFunction(missing, statement, load);
    else if (
      failure.code === SQLSTATE.datatypeMismatch ||
      (left && right && (isResult(left) || isResult(right)))
    )
      done = await this.#retype(failure, load);
    else if (
      left &&
      symbol &&
      right &&
      load.standInTypes.some(
        ({ name }) => left.includes(name) || right.includes(name),
      )
    ) {
      const operator = { symbol, left: known(left), right: known(right) };
      done = await this.#create(
        `${quoteName(`operator ${symbol}`)}(${operator.left}, ${operator.right})`,
        load,
        operator,
      );
    }
    return done ? statement : undefined;
  }

  async #createFunction(
    { schema, name, signature = '' }: MissingObject,
    { position }: Statement,
    load: Load,
  ): Promise<boolean> {
    const parameters = signature
      .replace(/\w+ => /g, '')
      .split(', ')
      .map(known);
    if (
      !(await this.#create(
        `${quoteName(schema, name)}(${parameters.join(', ')})`,
        load,
      ))
    )
      return false;
    const message = `The function ${name} is taken to belong to ${blame(load)}. In the embedded API it gives null.`;
    load.diagnostics.push(warning(CODES.extensionMissing, message, position));
    return true;
  }

  async #create(
    signature: string,
    load: Load,
    operator?: StandIn['operator'],
  ): Promise<boolean> {
    await createStandInType('public', 'unknown', load);
    this.#latest = {
      signature,
      operator,
      result: UNKNOWN_RESULT,
      untried: [...RESULT_TYPES],
    };
    return define(this.#latest, load);
  }

  async #retype({ message }: Failure, load: Load): Promise<boolean> {
    const standIn = this.#latest;
    const wanted = /(?:is of type|must be type) (.+?)(?:,| but)/.exec(
      message,
    )?.[1];
    const result =
      wanted && wanted !== standIn?.result ? wanted : standIn?.untried.shift();
    if (!standIn || !result) return false;
    standIn.result = result;
    const { signature } = standIn;
    return (
      (await load.engine.succeeds(
        `ALTER EXTENSION plpgsql DROP FUNCTION ${signature}; DROP FUNCTION ${signature} CASCADE`,
      )) && define(standIn, load)
    );
  }
}

/** The server calls the type of a bare string `unknown`. */
function known(type: string): string {
  return type === 'unknown' ? 'text' : type;
}

async function define(
  { signature, operator, result }: StandIn,
  load: Load,
): Promise<boolean> {
  const body = `RETURNS ${result} IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'`;
  if (!(await createHidden(load, 'FUNCTION', signature, body))) return false;
  if (!operator) return true;
  const { symbol, left, right } = operator;
  return load.engine.succeeds(
    `CREATE OPERATOR ${symbol} (LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = ${quoteName(`operator ${symbol}`)})`,
  );
}

export async function createStandInType(
  schema: string | undefined,
  name: string,
  load: Load,
): Promise<boolean> {
  const current = await load.engine.attempt('SELECT current_schema()');
  const home = schema ?? (current.failure ? undefined : current.rows[0]?.[0]);
  if (
    typeof home !== 'string' ||
    !(await createHidden(load, 'DOMAIN', quoteName(home, name), 'AS text'))
  )
    return false;
  load.standInTypes.push({ schema: home, name });
  return true;
}

export function blame({ missingExtensions }: Load): string {
  return `an extension that is not available (${missingExtensions.join(', ')})`;
}
