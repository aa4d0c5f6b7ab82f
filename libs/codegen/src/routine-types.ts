import { unconverted, valueTypeOf } from './entities/value-type';
import type { Member, ParameterPlan, Plan, RoutinePlan } from './plan/plan';
import { declaration } from './print/declaration';
import type { Imports } from './print/imports';
import { list, union } from './print/layout';
import { docComment } from './print/text';
import { RUNTIME_FOLDER } from './runtime-files';

export interface RoutineTypes {
  declarations: string[][];
  /** As it stands in a signature, or nothing for a routine that takes none. */
  parameter?: string;
  result: string;
  /** What follows the routine's `typeName` in each name that is declared. */
  suffixes: string[];
}

export function inputsOf({ parameters }: RoutinePlan): ParameterPlan[] {
  return parameters.filter(({ mode }) => mode !== 'out');
}

/** A cursor's rows are among the result sets. */
export function outputsOf({ parameters }: RoutinePlan): ParameterPlan[] {
  return parameters.filter(
    ({ mode, column }) =>
      (mode === 'out' || mode === 'inout') && column.type !== 'refcursor',
  );
}

export function isOptional({ hasDefault, mode }: ParameterPlan): boolean {
  return hasDefault || mode === 'inout';
}

/** The names that `routineTypes` may declare. */
export function typeNamesOf({
  typeName,
  parameters,
  results = [],
}: RoutinePlan): string[] {
  const numbered = results.map((_set, index) => `Row${index + 1}`);
  return [
    'Parameters',
    'Output',
    'Result',
    'Row',
    ...numbered,
    ...parameters.map((_one, index) => `Input${index + 1}`),
  ].map((suffix) => typeName + suffix);
}

/** @param isServed Over HTTP, nothing is converted and nothing hidden is given. */
export function routineTypes(
  routine: RoutinePlan,
  plan: Plan,
  imports: Imports,
  entitiesPath: string,
  isServed = false,
): RoutineTypes {
  const { typeName, name, returns, results } = routine;
  const declarations: string[][] = [];
  const suffixes: string[] = [];
  const isShown = ({ isHidden }: Member): boolean => !(isServed && isHidden);
  const typeOf = (one: Member): string[] =>
    valueTypeOf(isServed ? unconverted(one) : one, plan, imports, entitiesPath);
  const member = (
    one: Member,
    optional = false,
    type = typeOf(one),
  ): string[] => [
    ...docComment(one.column.comment),
    ...union(`${one.name}${optional ? '?' : ''}:`, type, 1),
  ];
  const declare = (
    suffix: string,
    comment: string,
    members: string[],
  ): string => {
    declarations.push(declaration(comment, typeName + suffix, members));
    suffixes.push(suffix);
    return typeName + suffix;
  };
  const rowOf = (members: Member[], suffix: string): string =>
    declare(
      suffix,
      `A row from \`${name}\`.`,
      members.filter(isShown).flatMap((one) => member(one)),
    );
  const runtime = (type: string): string =>
    imports.type(imports.pathTo(`${RUNTIME_FOLDER}/index`), type);

  const inputs = inputsOf(routine);
  const members = inputs.flatMap((input, index) => {
    const row =
      input.rows &&
      declare(
        `Input${index + 1}`,
        `A row for \`${input.name}\`.`,
        input.rows.flatMap((one) => member(one, one.column.nullable)),
      );
    return member(
      input,
      isOptional(input),
      row ? [`readonly ${row}[]`] : undefined,
    );
  });
  const parameter =
    inputs.length > 0
      ? `parameters${inputs.every(isOptional) ? '?' : ''}: ${declare('Parameters', `What \`${name}\` takes.`, members)}`
      : undefined;

  const [first = []] = results ?? [];
  const head = `export type ${typeName}Result =`;
  if (returns === 'outcome') {
    const output = declare(
      'Output',
      `The output parameters of \`${name}\`.`,
      outputsOf(routine)
        .filter(isShown)
        .flatMap((one) => member(one)),
    );
    const sets = results
      ? `[${results.map((set, index) => `${rowOf(set, `Row${index + 1}`)}[]`).join(', ')}]`
      : runtime('UnknownResults');
    declarations.push(
      list(`${head} ${runtime('Outcome')}<`, [output, sets], '>;'),
    );
  } else if (returns === 'row' || returns === 'rows')
    return {
      declarations,
      suffixes,
      parameter,
      result: rowOf(first, 'Row') + (returns === 'rows' ? '[]' : ''),
    };
  else if (first[0])
    declarations.push(
      union(
        head,
        returns === 'values'
          ? [`(${typeOf(first[0]).join(' | ')})[]`]
          : typeOf(first[0]),
      ),
    );
  return {
    declarations,
    suffixes: returns === 'nothing' ? suffixes : [...suffixes, 'Result'],
    parameter,
    result: returns === 'nothing' ? 'undefined' : `${typeName}Result`,
  };
}
