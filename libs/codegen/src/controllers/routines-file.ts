import { displayName } from '@nx-schema/model';
import { generatedFile, type GeneratedFile } from '../generated-file';

import type { Member, Plan, RoutinePlan, SchemaPlan } from '../plan/plan';
import { Imports } from '../print/imports';
import {
  assigned,
  byName,
  flagged,
  type Entries,
  type Expression,
} from '../print/literals';
import { literal } from '../print/text';
import { inputsOf, isOptional, outputsOf } from '../routine-types';
import { RUNTIME_FOLDER } from '../runtime-files';
import { fieldCode, titleOf } from './field';

/** The routines of one schema that the config exposes. */
export function routinesFile(
  schema: SchemaPlan,
  plan: Plan,
  entitiesPath: string,
): GeneratedFile {
  const imports = new Imports(`${schema.folder}/routines`);
  const type = imports.type(
    imports.pathTo(`${RUNTIME_FOLDER}/index`),
    'RoutineResource',
  );
  const resources = byName(schema.routines, (routine) =>
    resourceOf(routine, schema, (member) =>
      fieldCode(member, plan, imports, entitiesPath),
    ),
  );
  return generatedFile(`${schema.folder}/routines.ts`, [
    imports.toString(),
    assigned(
      'export const routineResources = ',
      resources,
      ` satisfies Record<string, ${type}>;`,
      0,
      1,
    ).join('\n'),
  ]);
}

function resourceOf(
  routine: RoutinePlan,
  { namespace }: SchemaPlan,
  fieldOf: (member: Member) => Entries,
): Expression {
  const { source, typeName, route = '', returns, results } = routine;
  const shown = (members: Member[]): Expression =>
    byName(members, (member) => ({
      ...fieldOf(member),
      hidden: flagged(member.isHidden),
    }));
  return {
    name: literal(displayName(source)),
    title: literal(titleOf(namespace, `routines.${typeName}`)),
    description:
      source.comment === undefined ? undefined : literal(source.comment),
    path: literal(route),
    returns: literal(returns),
    parameters: byName(inputsOf(routine), (input) => ({
      ...(input.rows
        ? {
            type: literal('rows'),
            fields: byName(input.rows, fieldOf),
          }
        : fieldOf(input)),
      required: flagged(!isOptional(input)),
    })),
    output: returns === 'outcome' && shown(outputsOf(routine)),
    results: results?.map(shown),
    withheld: routine.withheld?.map(literal),
  };
}
