import { patternsOf, tokenOf } from '@nx-schema/analysis';
import {
  settingsFor,
  type EfcptEntry,
  type Generation,
} from '@nx-schema/config';
import {
  CODES,
  displayName,
  keyOf,
  warning,
  type Column,
  type Diagnostic,
  type Model,
  type Table,
  type View,
} from '@nx-schema/model';
import { TRAITS } from '../engines';
import { columnPathsOf, pathOf } from '../plan/paths';
import { writeRuleOf } from '../plan/properties';
import { EfcptFilter } from './efcpt-lists';
import { Filter } from './filter';

/** The part of a model that code is generated for. What refers to the rest goes too. */
export function select(
  model: Model,
  generation: Generation,
  warnings: Diagnostic[],
): Model {
  const { selection, efcpt } = generation;
  if (Object.keys(selection).length === 0 && !efcpt.lists) return model;
  const spelling = TRAITS[model.provider].efcptNames ?? 'plain';
  const filterOf = (kind: 'tables' | 'views' | 'routines'): Filter =>
    new Filter(selection, kind, () =>
      model[kind].map((object) => pathOf(object)),
    );
  const filters = {
    tables: filterOf('tables'),
    views: filterOf('views'),
    routines: filterOf('routines'),
    columns: new Filter(selection, 'columns', () => columnPathsOf(model)),
  };
  const lists = {
    tables: new EfcptFilter(efcpt, 'tables'),
    views: new EfcptFilter(efcpt, 'views'),
    procedures: new EfcptFilter(efcpt, 'stored-procedures'),
    functions: new EfcptFilter(efcpt, 'functions'),
  };

  const narrowed = <Source extends Table | View>(
    kind: 'tables' | 'views',
    source: Source,
  ): Source[] => {
    const entry = lists[kind].entryFor(source, spelling);
    const dropped = source.columns.filter(
      ({ name }) =>
        !filters.columns.keeps(
          pathOf(source, name),
          !entry?.excludedColumns?.includes(name),
        ),
    );
    if (!filters[kind].keeps(pathOf(source), entry !== undefined)) return [];
    const gone = new Set(
      ('materialized' in source
        ? dropped
        : droppable(source, dropped, model, generation, warnings)
      ).map(({ name }) => name),
    );
    return [without(source, gone, entry)];
  };
  const tables = model.tables.flatMap((table) => narrowed('tables', table));
  const selected = {
    ...model,
    tables: withoutLooseKeys(tables),
    views: model.views.flatMap((view) => narrowed('views', view)),
    routines: model.routines.filter((routine) => {
      const list =
        routine.kind === 'procedure' ? lists.procedures : lists.functions;
      return filters.routines.keeps(
        pathOf(routine),
        list.entryFor(routine, spelling) !== undefined,
      );
    }),
  };
  warnings.push(
    ...[...Object.values(filters), ...Object.values(lists)].flatMap(
      (filter) => filter.warnings,
    ),
  );
  return selected;
}

/** Without its key a row cannot be found, and without its mark a delete would be for good. */
function droppable(
  table: Table,
  columns: Column[],
  { provider }: Model,
  generation: Generation,
  warnings: Diagnostic[],
): Column[] {
  if (columns.length === 0) return [];
  const token = (
    settingsFor(table, generation).concurrencyToken ??
    generation.columns.concurrencyToken
  ).toLowerCase();
  const chosen = table.columns.find(({ name }) => name.toLowerCase() === token);
  const needed = [
    patternsOf(table, generation, provider).softDelete?.column,
    chosen && tokenOf(table, chosen),
  ];
  return columns.filter((column) => {
    const warn = (text: string): unknown =>
      warnings.push(
        warning(
          CODES.settingUnused,
          `${displayName(table)}.${column.name} ${text}`,
        ),
      );
    if (
      table.primaryKey?.columns.includes(column.name) ||
      needed.includes(column)
    ) {
      warn(
        'is not excluded, as the repositories need it. To keep it from the API, list it in "hide" under "objects".',
      );
      return false;
    }
    if (!table.historyOf && writeRuleOf(column) === 'required')
      warn(
        'is excluded, but a new row needs it, so inserts will fail. Give it a default, or include it.',
      );
    return true;
  });
}

function without<Source extends Table | View>(
  source: Source,
  gone: Set<string>,
  entry: EfcptEntry = {},
): Source {
  const columns = source.columns.filter(({ name }) => !gone.has(name));
  if ('materialized' in source) return { ...source, columns };
  const stays = (
    name: string | undefined,
    names: (string | undefined)[],
  ): boolean =>
    !entry.excludedIndexes?.includes(name ?? '') &&
    !names.some((column) => gone.has(column ?? ''));
  return {
    ...source,
    columns,
    uniqueConstraints: source.uniqueConstraints.filter((key) =>
      stays(key.name, key.columns),
    ),
    indexes: source.indexes.filter(({ name, keys }) =>
      stays(
        name,
        keys.map(({ column }) => column),
      ),
    ),
  };
}

function withoutLooseKeys(tables: Table[]): Table[] {
  const byName = new Map(tables.map((table) => [keyOf(table), table]));
  const has = (table: Table | undefined, names: string[]): boolean =>
    names.every((name) =>
      table?.columns.some((column) => column.name === name),
    );
  return tables.map((table) => ({
    ...table,
    foreignKeys: table.foreignKeys.filter(
      ({ columns, references }) =>
        has(table, columns) &&
        has(
          byName.get(
            keyOf({ schema: references.schema, name: references.table }),
          ),
          references.columns,
        ),
    ),
  }));
}
