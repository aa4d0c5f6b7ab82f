import { matchesPattern } from '@nx-schema/config';
import {
  displayName,
  keyOf,
  type Column,
  type Model,
  type Parameter,
  type Routine,
} from '@nx-schema/model';
import { TRAITS } from '../engines';
import { spelling } from '../naming/namer';
import { OBJECT_MEMBERS } from '../naming/reserved';
import { Scope } from '../naming/scope';
import { camelCase, kebabCase, pascalCase, wordsOf } from '../naming/words';

import { pathOf } from './paths';
import type { Member, ParameterPlan, RoutinePlan } from './plan';
import type { Planning } from './plan-schema';

/** No caller outside the server can pass or take these. */
const INTERNAL_TYPE =
  /^(any\w*|"any"|internal|cstring|record|cursor|\w+_handler|pg_\w+)$/;

export function isCallable({ kind, result, parameters }: Routine): boolean {
  const types = [...parameters, ...(result?.kind === 'scalar' ? [result] : [])];
  return (
    kind !== 'aggregate' &&
    result?.kind !== 'trigger' &&
    !(result?.kind === 'row' && result.columns.length === 0) &&
    !types.some(
      ({ type, dataType }) =>
        INTERNAL_TYPE.test(type.replace('[]', '')) ||
        dataType.kind === 'unknown',
    )
  );
}

/** @param route What the schema's routes start with. */
export function planRoutines(
  routines: Routine[],
  model: Model,
  route: string,
  { generation: { api }, namer }: Planning,
): RoutinePlan[] {
  const scope = new Scope([...OBJECT_MEMBERS, 'then']);
  const rowTypes = new Map(
    TRAITS[model.provider].tableParameters
      ? model.compositeTypes.map((type) => [keyOf(type), type.columns])
      : [],
  );

  // Of overloads, the one with the fewest parameters keeps the plain name.
  return routines
    .toSorted((a, b) => a.parameters.length - b.parameters.length)
    .map((source): RoutinePlan => {
      const name = namer.name('routines', pathOf(source));
      const { words } = name;
      const spell = spelling(name, camelCase);
      const by = (parts: string[]): string[] => [
        ...words,
        'by',
        ...parts.flatMap(wordsOf),
      ];
      const types = source.parameters.map(({ type }) => type);
      const { choice } = scope.claim(
        `${displayName(source)}(${types.join()})`,
        [
          words,
          by(
            source.parameters.map(
              (parameter) => parameter.name ?? parameter.dataType.name,
            ),
          ),
          by(types),
        ],
        (candidate) => [
          spell(candidate),
          `type ${pascalCase(candidate)}`,
          `route ${kebabCase(candidate)}`,
        ],
      );
      return {
        source,
        name: spell(choice),
        typeName: pascalCase(choice),
        route: api.routines.some((pattern) => matchesPattern(pattern, source))
          ? `${route}/routines/${kebabCase(choice)}`
          : undefined,
        parameters: parametersOf(source, rowTypes),
        ...resultsOf(source),
      };
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function membersOf(columns: Column[], fallback = 'column'): Member[] {
  const scope = new Scope(OBJECT_MEMBERS);
  return columns.map((column, index) => {
    const numbered = [`${fallback}${index + 1}`];
    const words = column.name ? wordsOf(column.name) : numbered;
    return {
      column,
      name: scope.take(
        String(index),
        [words, [...words, ...numbered]],
        camelCase,
      ),
    };
  });
}

function parametersOf(
  { kind, parameters }: Routine,
  rowTypes: Map<string, Column[]>,
): ParameterPlan[] {
  // A function's outputs are its result.
  const passed = parameters.filter(
    ({ mode }) => kind === 'procedure' || mode !== 'out',
  );
  const columns = passed.map(
    ({ name = '', type, dataType, domain, comment }): Column => ({
      name,
      type,
      dataType,
      domain,
      comment,
      nullable: true,
    }),
  );
  return membersOf(columns, 'argument').map((member, index) => {
    const { mode, default: fallback, dataType } = passed[index] as Parameter;
    const rows = dataType.userType && rowTypes.get(keyOf(dataType.userType));
    return {
      ...member,
      mode:
        mode === 'in' || (kind !== 'procedure' && mode === 'inout')
          ? undefined
          : mode,
      hasDefault: fallback !== undefined,
      rows:
        rows &&
        membersOf(
          rows.filter(
            ({ identity, generated, maintained }) =>
              !identity && !generated && !maintained,
          ),
        ),
    };
  });
}

function resultsOf({
  kind,
  result,
  resultSets = [],
  unknownResults,
  parameters,
}: Routine): Pick<RoutinePlan, 'returns' | 'results'> {
  if (kind === 'procedure') {
    const isUnknown =
      unknownResults ?? parameters.some(({ type }) => type === 'refcursor');
    return {
      returns: 'outcome',
      results: isUnknown
        ? undefined
        : resultSets.map(({ columns }) => membersOf(columns)),
    };
  }
  if (result?.kind === 'row')
    return {
      returns: result.set ? 'rows' : 'row',
      results: [membersOf(result.columns)],
    };
  if (result?.kind !== 'scalar') return { returns: 'nothing' };
  const { type, dataType, domain, set } = result;
  return {
    returns: set ? 'values' : 'value',
    results: [
      membersOf([{ name: 'value', type, dataType, domain, nullable: true }]),
    ],
  };
}
