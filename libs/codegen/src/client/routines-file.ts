import { generatedFile, type GeneratedFile } from '../generated-file';

import type { Plan, SchemaPlan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, indent, list } from '../print/layout';
import { assigned, byName } from '../print/literals';
import { docComment, literal } from '../print/text';
import { methodName } from '../repositories/routines-file';
import { outputsOf, routineTypes, typeNamesOf } from '../routine-types';
import { RUNTIME_FOLDER } from '../runtime-files';
import { encodingsOf } from './endpoint-file';

/** The routines of one schema that the API exposes. */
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
    ...routineTypes(routine, plan, imports, entitiesPath, true),
  }));
  const options = `options?: ${imports.type(runtime, 'CallOptions')}`;
  const call = imports.value(runtime, 'callRoutine');

  const methods = typed.flatMap(({ routine, parameter, result }) => [
    ...docComment(routine.source.comment),
    ...list(
      `${methodName(routine)}(`,
      parameter ? [parameter, options] : [options],
      `): Promise<${result}>;`,
      1,
    ),
  ]);
  const maps = byName(routines, (routine) => ({
    path: literal(routine.route ?? ''),
    returns: literal(routine.returns),
    output: routine.returns === 'outcome' && encodingsOf(outputsOf(routine)),
    results: routine.results?.map(encodingsOf),
  }));
  const calls = typed.flatMap(({ routine: { name }, parameter }) => [
    `${name}: (${parameter ? 'given, ' : ''}options) =>`,
    ...indent([
      `${call}(send, MAPS.${name}, ${parameter ? 'given' : '{}'}, options),`,
    ]),
  ]);
  const sections = [
    ...typed.flatMap(({ declarations }) => declarations),
    block('export interface Routines ', methods),
    assigned(
      `const MAPS: Record<keyof Routines, ${imports.type(runtime, 'RoutineMap')}> = `,
      maps,
      ';',
      0,
      1,
    ),
    block(
      `export function createRoutines(send: ${imports.type(runtime, 'Send')}): Routines `,
      block('return ', calls, ';'),
    ),
  ];
  return generatedFile(`${folder}/routines.ts`, [
    imports.toString(),
    ...sections.map((lines) => lines.join('\n')),
  ]);
}
