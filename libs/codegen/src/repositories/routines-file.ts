import { generatedFile, type GeneratedFile } from '../generated-file';
import type { Member, Plan, RoutinePlan, SchemaPlan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, fits, indent, list } from '../print/layout';
import { assigned, byName, flagged, type Expression } from '../print/literals';
import { docComment, literal } from '../print/text';
import { routineTypes, typeNamesOf } from '../routine-types';
import { RUNTIME_FOLDER } from '../runtime-files';
import { conversionOf } from '../types/conversion';
import { lifetimeCode, tagsOf } from '../versions/lifetimes';
import { valueMapOf, type ValueNames } from './table-map';

/** A schema's procedures and functions: their types, their maps, and a call for each. */
export function routinesFile(
  { folder, routines }: SchemaPlan,
  plan: Plan,
  entitiesPath: string,
): GeneratedFile {
  const imports = new Imports(`${folder}/routines`, [
    'Routines',
    'createRoutines',
    ...routines.flatMap(typeNamesOf),
  ]);
  const runtime = imports.pathTo(`${RUNTIME_FOLDER}/index`);
  const typed = routines.map((routine) => ({
    routine,
    ...routineTypes(routine, plan, imports, entitiesPath),
  }));
  const call = imports.value(runtime, 'callRoutine');

  const methods = typed.flatMap(({ routine, parameter, result }) => [
    ...docComment(routine.source.comment, tagsOf(routine.lifetime)),
    ...list(
      `${methodName(routine)}(`,
      parameter ? [parameter] : [],
      `): Promise<${result}>;`,
      1,
    ),
  ]);
  const calls = typed.flatMap(({ routine: { name }, parameter }) => {
    const [head, body] = [
      `${name}: (${parameter ? 'given' : ''}) =>`,
      `${call}(context, MAPS.${name}${parameter ? ', given' : ''}),`,
    ];
    return fits(`${head} ${body}`, 2)
      ? [`${head} ${body}`]
      : [head, ...indent([body])];
  });
  const context = `${imports.type(runtime, 'Context')}<${imports.type(entitiesPath, 'Database')}>`;
  const sections = [
    ...typed.flatMap(({ declarations }) => declarations),
    block('export interface Routines ', methods),
    assigned(
      `const MAPS: Record<keyof Routines, ${imports.type(runtime, 'RoutineMap')}> = `,
      byName(routines, (routine) =>
        mapOf(routine, {
          conversion: (member) => conversionOf(member, imports, entitiesPath),
        }),
      ),
      ';',
      0,
      1,
    ),
    block(
      `export function createRoutines(context: ${context}): Routines `,
      block('return ', calls, ';'),
    ),
  ];
  return generatedFile(`${folder}/routines.ts`, [
    imports.toString(),
    ...sections.map((lines) => lines.join('\n')),
  ]);
}

/** In an interface, a bare `new(…)` would declare a constructor. */
export function methodName({ name }: RoutinePlan): string {
  return name === 'new' ? literal(name) : name;
}

function mapOf(
  { source, returns, parameters, results, lifetime }: RoutinePlan,
  values: Pick<ValueNames, 'conversion'>,
): Expression {
  const columnsOf = (members: Member[]): Expression =>
    byName(members, (member) => valueMapOf(member, values));
  return {
    schema: literal(source.schema),
    name: literal(source.name),
    lifetime: lifetimeCode(lifetime),
    returns: literal(returns),
    parameters: byName(parameters, (parameter) => {
      const { column, mode, hasDefault, rows } = parameter;
      const { userType } = column.dataType;
      return {
        ...valueMapOf(parameter, values),
        ...(rows &&
          userType && {
            type: literal(
              [userType.schema, userType.name]
                .map((part) => `"${part.replaceAll('"', '""')}"`)
                .join('.'),
            ),
          }),
        mode: mode && literal(mode),
        optional: flagged(hasDefault),
        columns: rows && columnsOf(rows),
      };
    }),
    results: results?.map(columnsOf),
  };
}
