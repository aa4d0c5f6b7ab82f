import type { Column, Parameter, Routine } from '@nx-schema/model';
import {
  isSame,
  otherDifferences,
  READERS,
  WRITERS,
  type Difference,
} from './change';
import { typeDifferences } from './columns';
import type { Translation } from './translation';

export function isNeeded({ mode, default: fallback }: Parameter): boolean {
  return mode === 'in' && fallback === undefined;
}

export function parameterDifferences(
  before: Parameter,
  after: Parameter,
  translation: Translation,
): Difference[] {
  return [
    // A routine stores nothing by itself.
    ...typeDifferences(before, after, translation).map(
      ([words, impacts]): Difference => [
        words,
        impacts.filter((impact) => impact !== 'data'),
      ],
    ),
    ...(before.mode === after.mode
      ? []
      : [
          [
            `is ${after.mode} now, and was ${before.mode}`,
            [...READERS, ...WRITERS],
          ] as Difference,
        ]),
    ...(before.mode === after.mode && !isNeeded(before) && isNeeded(after)
      ? [['has to be given now', WRITERS] as Difference]
      : []),
    ...otherDifferences(before, after, [
      'name',
      'type',
      'dataType',
      'domain',
      'mode',
    ]),
  ];
}

export function routineDifferences(
  before: Routine,
  after: Routine,
  translation: Translation,
): Difference[] {
  const setsOf = ({ result, resultSets = [] }: Routine): Column[][] => [
    ...(result?.kind === 'row'
      ? [result.columns]
      : result?.kind === 'scalar'
        ? [[{ ...result, name: '', nullable: true }]]
        : []),
    ...resultSets.map(({ columns }) => columns),
  ];
  const formOf = ({ kind, result }: Routine): unknown => [
    kind,
    result?.kind,
    result && 'set' in result && result.set,
  ];
  const [old, now] = [setsOf(before), setsOf(after)];
  // Results are read by position, so a column can only be added at the end.
  const isKept =
    isSame(formOf(before), formOf(after)) &&
    old.every((columns, set) =>
      columns.every((column, place) => {
        const twin = now[set]?.[place];
        return (
          twin?.name === column.name &&
          (column.nullable || !twin.nullable) &&
          typeDifferences(column, twin, translation).every(
            ([, impacts]) => !impacts.includes('readers'),
          )
        );
      }),
    );
  const judged = [
    'schema',
    'name',
    'parameters',
    ...(isKept ? [] : ['kind', 'result', 'resultSets']),
  ];
  return [
    ...(isKept ? [] : [['gives another result', READERS] as Difference]),
    ...otherDifferences(before, after, judged),
  ];
}
