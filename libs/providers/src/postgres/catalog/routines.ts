import {
  fingerprint,
  type Column,
  type Parameter,
  type Routine,
  type RoutineResult,
} from '@nx-schema/model';
import { fingerprintCode } from '../script/fingerprint-statements';
import type { Catalog } from './catalog';
import { plainColumn } from './columns';
import type { RoutineRow } from './rows';

const KINDS: Record<string, Routine['kind']> = {
  p: 'procedure',
  a: 'aggregate',
};
const MODES: Record<string, Parameter['mode']> = {
  o: 'out',
  b: 'inout',
  v: 'variadic',
};
const VOLATILITIES: Record<string, Routine['volatility']> = {
  i: 'immutable',
  s: 'stable',
  v: 'volatile',
};

export function routineOf(row: RoutineRow, catalog: Catalog): Routine {
  const kind = KINDS[row.kind] ?? 'function';
  return {
    schema: row.schema,
    name: row.name,
    kind,
    parameters: (row.parameters ?? [])
      .filter(({ mode }) => mode !== 't')
      .map((parameter) => ({
        name: parameter.name ?? undefined,
        ...catalog.types.resolve(parameter.typeId).typed,
        mode: MODES[parameter.mode] ?? 'in',
        default: parameter.default ?? undefined,
      })),
    result: kind === 'procedure' ? undefined : resultOf(row, catalog),
    language: row.language,
    volatility: kind === 'procedure' ? undefined : VOLATILITIES[row.volatility],
    bodyHash: /^(sql|plpgsql)$/.test(row.language)
      ? fingerprintCode(row.body)
      : fingerprint([row.body]),
    comment: row.comment ?? undefined,
  };
}

function resultOf(
  { parameters, resultId, returnsSet: set }: RoutineRow,
  catalog: Catalog,
): RoutineResult | undefined {
  const type = catalog.types.rowOf(resultId);
  if (type.kind === 'p' && type.name === 'void') return undefined;
  if (type.kind === 'p' && type.name.endsWith('trigger'))
    return { kind: 'trigger' };
  if (type.kind === 'c') {
    const columns = catalog
      .columnsOf(type.relationId)
      .map((column) => plainColumn(column, catalog));
    return {
      kind: 'row',
      set,
      columns,
      rowType: { schema: type.schema, name: type.name },
    };
  }

  const outputs = (parameters ?? []).filter(({ mode }) => 'obt'.includes(mode));
  if (outputs.length > 1 || outputs[0]?.mode === 't') {
    const columns = outputs.map(({ name, typeId }, index): Column => ({
      name: name ?? `column${index + 1}`,
      ...catalog.types.resolve(typeId).typed,
      nullable: true,
    }));
    return { kind: 'row', set, columns };
  }
  return { kind: 'scalar', set, ...catalog.types.resolve(resultId).typed };
}
