import {
  keyOf,
  type Model,
  type Position,
  type QualifiedName,
} from '@nx-schema/model';
import type { Definition } from '../../provider';
import type { Statement } from '../script/statement';

const KIND_BY_KEYWORD: Record<string, Definition['kind'] | undefined> = {
  table: 'table',
  view: 'view',
  function: 'routine',
  procedure: 'routine',
  aggregate: 'routine',
  type: 'type',
  domain: 'type',
  sequence: 'sequence',
};

/** Finds the last statement that defined each object. Dynamic SQL leaves none. */
export function definitionsOf(
  model: Model,
  applied: Statement[],
): Definition[] {
  const positions = new Map<string, Position>();
  const entryFor = (kind: string, name: QualifiedName): string =>
    `${kind} ${keyOf(name)}`;
  for (const { creates, position } of applied) {
    const kind = creates && KIND_BY_KEYWORD[creates.kind];
    if (kind)
      positions.set(
        entryFor(kind, { schema: creates.schema ?? '', name: creates.name }),
        position,
      );
  }

  const locate = (
    kind: Definition['kind'],
    objects: QualifiedName[],
  ): Definition[] =>
    objects.flatMap(({ schema, name }) => {
      const position =
        positions.get(entryFor(kind, { schema, name })) ??
        positions.get(entryFor(kind, { schema: '', name }));
      return position ? [{ kind, schema, name, position }] : [];
    });
  return [
    ...locate('table', model.tables),
    ...locate('view', model.views),
    ...locate('routine', model.routines),
    ...locate('type', [
      ...model.enums,
      ...model.domains,
      ...model.compositeTypes,
    ]),
    ...locate('sequence', model.sequences),
  ];
}
