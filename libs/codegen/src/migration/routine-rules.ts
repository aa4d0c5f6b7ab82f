import type { ObjectPair } from '@nx-schema/analysis';
import type { Layer } from '@nx-schema/config';
import { displayName, type Routine } from '@nx-schema/model';
import type { Member, Plan, RoutinePlan, SchemaPlan } from '../plan/plan';
import { Imports } from '../print/imports';
import { inputsOf, isOptional, routineTypes } from '../routine-types';
import { pathIn, type Owner, type RuleList } from './rule-list';

type Placed = RoutinePlan & { schema: SchemaPlan };

export function routineRules(
  before: Plan,
  after: Plan,
  pairs: ObjectPair[],
  list: RuleList,
): void {
  // A hook gives copies, so they are found by what they are and not by identity.
  const identityOf = (routine: Routine): string =>
    JSON.stringify([
      routine.schema,
      routine.name,
      routine.parameters.map(({ type }) => type),
    ]);
  const [old, fresh] = [before, after].map(
    ({ schemas }) =>
      new Map(
        schemas.flatMap((schema) =>
          schema.routines.map(
            (routine) =>
              [identityOf(routine.source), { ...routine, schema }] as const,
          ),
        ),
      ),
  );
  for (const pair of pairs) {
    const was =
      pair.family === 'routine' &&
      pair.before &&
      old?.get(identityOf(pair.before as Routine));
    if (!was) continue;
    const now = pair.after && fresh?.get(identityOf(pair.after as Routine));
    const layers: Layer[] = was.route
      ? ['repositories', 'client']
      : ['repositories'];
    const subject = displayName(was.source);
    const state = was.source.parameters.map(({ name, type }) => [name, type]);
    for (const layer of layers)
      nameRules(layer, was, now, [before, after], list.about([subject], state));
    if (!now) continue;

    const owners = (name: string): Owner[] =>
      layers.map((layer) => [layer, pathIn(now.schema, name)]);
    const kept = new Set<Member>();
    for (const [index, parameter] of was.parameters.entries()) {
      const part = pair.parts.find(
        (one) =>
          one.before?.name === (parameter.column.name || `$${index + 1}`),
      );
      const twin = now.parameters.find(
        ({ column }, place) =>
          (column.name || `$${place + 1}`) === part?.after?.name,
      );
      const rules = list.about([`${subject}.${parameter.column.name}`], state);
      rules.member(
        [
          ...owners(`${now.typeName}Parameters`),
          ...(parameter.mode ? owners(`${now.typeName}Output`) : []),
        ],
        parameter.name,
        twin?.name,
      );
      if (twin && (!isOptional(parameter) || isOptional(twin))) kept.add(twin);
      if (
        twin &&
        twin.column.dataType.kind + String(twin.column.dataType.bits) !==
          parameter.column.dataType.kind +
            String(parameter.column.dataType.bits)
      )
        rules.on(owners('Routines'), {
          kind: 'changeParameter',
          methodName: now.name,
          oldParameterName: twin.name,
          oldParameterType: parameter.column.type,
          newParameterType: twin.column.type,
        });
    }
    for (const { name, column } of inputsOf(now).filter(
      (input) => !isOptional(input) && !kept.has(input),
    ))
      list.about([`${subject}.${column.name}`], state).on(owners('Routines'), {
        kind: 'addRequiredParameter',
        methodName: now.name,
        parameterName: name,
        parameterType: column.type,
      });
    for (const [set, members] of (was.results ?? []).entries()) {
      const row = `${now.typeName}Row${now.returns === 'outcome' ? set + 1 : ''}`;
      for (const { name } of members)
        if (!now.results?.[set]?.some((member) => member.name === name))
          list.about([subject], state).member(owners(row), name, undefined);
    }
    if (
      JSON.stringify([was.returns, was.results]) !==
      JSON.stringify([now.returns, now.results])
    )
      list
        .about([subject], state, true)
        .on(owners('Routines'), { kind: 'changeMember', memberName: now.name });
  }
}

function nameRules(
  layer: Layer,
  was: Placed,
  now: Placed | undefined,
  [before, after]: [Plan, Plan],
  rules: RuleList,
): void {
  const suffixesOf = (routine: Placed, plan: Plan): string[] =>
    routineTypes(routine, plan, new Imports(''), '').suffixes;
  const kept = now ? suffixesOf(now, after) : [];
  for (const suffix of suffixesOf(was, before))
    rules.exported(
      layer,
      pathIn(was.schema, was.typeName + suffix),
      now && kept.includes(suffix)
        ? pathIn(now.schema, now.typeName + suffix)
        : undefined,
    );
  const groupOf = ({ schema }: Placed): string =>
    [schema.namespace?.accessor, 'routines'].filter(Boolean).join('.');
  rules.accessor(
    layer,
    layer === 'client' ? 'ApiClient' : 'Repositories',
    [groupOf(was), was.name],
    now && [groupOf(now), now.name],
  );
}
