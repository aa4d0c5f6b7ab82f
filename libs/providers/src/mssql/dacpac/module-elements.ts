import type { Trigger } from '@nx-schema/model';
import type { RoutineDefinition, ViewDefinition } from '../catalog/definitions';
import { hashOf, textOf } from '../syntax/module-text';
import { parseBody } from '../syntax/parse-module';
import { parseQuery } from '../syntax/parse-query';
import { ScriptContext } from '../syntax/script-context';
import type { Element } from './element';
import type { Scripts } from './scripts';
import { columnsIn, typeOf } from './table-elements';

type Head = Pick<ViewDefinition, 'schema' | 'name' | 'position'>;

/** A package names a view's columns but gives them no types, so its query is typed as a file's is. */
export function viewIn(
  view: Element,
  head: Head,
  scripts: Scripts,
): ViewDefinition {
  const tokens = scripts.tokens(view, 'QueryScript');
  const query = scripts.parse(tokens, view, parseQuery);
  return {
    kind: 'view',
    ...head,
    columnNames: columnNamesIn(view),
    query,
    text: textOf(tokens) || undefined,
    indexes: [],
    triggers: [],
  };
}

export function routineIn(
  routine: Element,
  head: Head,
  scripts: Scripts,
): RoutineDefinition {
  const kind = routine.type.endsWith('Procedure')
    ? 'procedure'
    : routine.type === 'SqlAggregate'
      ? 'aggregate'
      : 'function';
  const [implementation = routine] = routine.children('FunctionBody');
  const tokens = scripts.tokens(implementation, 'BodyScript');
  const scalar = typeOf(routine, 'Type') ?? typeOf(routine, 'ReturnType');
  const isTyped = routine
    .children('Columns')
    .some(({ type }) => type === 'SqlSimpleColumn');

  let returns: RoutineDefinition['returns'];
  if (scalar) returns = { kind: 'scalar', type: scalar };
  else if (isTyped)
    returns = {
      kind: 'table',
      body: {
        columns: columnsIn(routine, scripts),
        constraints: [],
        indexes: [],
      },
    };
  else if (kind === 'function')
    returns = {
      kind: 'query',
      query: scripts.parse(tokens, routine, parseQuery),
    };

  const context = new ScriptContext(scripts.diagnostics, true);
  return {
    kind,
    ...head,
    parameters: routine.children('Parameters').map((parameter) => ({
      name: parameter.name ?? '',
      type: typeOf(parameter, 'Type') ?? { name: 'cursor', arguments: [] },
      default: scripts.expression(parameter, 'DefaultExpressionScript'),
      output: parameter.is('IsOutput') ?? false,
    })),
    returns,
    columnNames: columnNamesIn(routine),
    statements:
      kind === 'procedure'
        ? scripts.parse(tokens, routine, (cursor) =>
            parseBody(cursor, context, false),
          )
        : undefined,
    external:
      implementation.relationships.has('Assembly') ||
      routine.type === 'SqlExtendedProcedure',
    bodyHash: hashOf(tokens),
  };
}

export function triggerIn(trigger: Element, scripts: Scripts): Trigger {
  const events = {
    insert: 'IsInsertTrigger',
    update: 'IsUpdateTrigger',
    delete: 'IsDeleteTrigger',
  } as const;
  return {
    name: trigger.name ?? '',
    timing:
      trigger.properties.get('SqlTriggerType') === '3' ? 'instead of' : 'after',
    events: (['insert', 'update', 'delete'] as const).filter((event) =>
      trigger.is(events[event]),
    ),
    level: 'statement',
    bodyHash: hashOf(scripts.tokens(trigger, 'BodyScript')),
    disabled: trigger.is('IsDisabled'),
  };
}

function columnNamesIn(module: Element): string[] | undefined {
  const names = module.children('Columns').map(({ name = '' }) => name);
  return names.length > 0 ? names : undefined;
}
