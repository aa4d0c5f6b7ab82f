import {
  CODES,
  displayName,
  warning,
  type Column,
  type Constraint,
  type ForeignKey,
  type Index,
  type Key,
  type Table,
} from '@nx-schema/model';
import { indexedColumnsOf, INVENTED_NAME } from '../catalog/alter-table';
import { named, sameName } from '../catalog/catalog';
import type {
  ConstraintDefinition,
  IndexDefinition,
  TableDefinition,
} from '../catalog/definitions';
import { allColumnsOf } from '../typing/table-shape';
import { toTyped } from '../typing/sql-type';
import { print, type Builder } from './builder';

type Of<Kind> = ConstraintDefinition & { kind: Kind };

/** @param current The table whose history this is, if it is one. */
export function tableOf(
  table: TableDefinition,
  builder: Builder,
  current?: TableDefinition,
): Table {
  const columns = current
    ? historyColumns(current, table, builder)
    : columnsOf(table, builder);
  const ofKind = <Kind extends ConstraintDefinition['kind']>(
    kind: Kind,
  ): Of<Kind>[] =>
    table.constraints.filter(
      (constraint): constraint is Of<Kind> => constraint.kind === kind,
    );
  const keyOf = (key: Of<'primary key' | 'unique'>): Key =>
    Object.assign(constraintOf(key), {
      columns: indexedColumnsOf(key).map((name) => spelt(columns, name)),
      // A primary key is clustered unless something else asks to be.
      clustered:
        (key.clustered ??
          (key.kind === 'primary key' &&
            ![...table.constraints, ...table.indexes].some(
              (other) => 'clustered' in other && other.clustered,
            ))) ||
        undefined,
    });
  const period = (role: Column['maintained']): string =>
    columns.find(({ maintained }) => maintained === role)?.name ?? '';
  const history =
    table.versioning?.history && builder.catalog.find(table.versioning.history);

  return {
    schema: table.schema,
    name: table.name,
    comment: table.comment,
    memoryOptimized: table.memoryOptimized,
    graph: table.graph,
    ledger: table.ledger,
    foreign: table.foreign,
    triggers: table.triggers,
    columns,
    primaryKey: ofKind('primary key').map(keyOf)[0],
    uniqueConstraints: ofKind('unique').map(keyOf),
    foreignKeys: ofKind('foreign key').map((key) =>
      foreignKeyOf(key, table, builder),
    ),
    checks: ofKind('check').map((check) => {
      const { text, reads } = print(check.value, columns, builder);
      return Object.assign(constraintOf(check), {
        expression: text,
        columns: reads,
      });
    }),
    indexes: table.indexes.map((index) => indexOf(index, columns, builder)),
    temporal:
      table.versioning && period('row start')
        ? {
            start: period('row start'),
            end: period('row end'),
            history: history && { schema: history.schema, name: history.name },
          }
        : undefined,
    historyOf: current && { schema: current.schema, name: current.name },
  };
}

export function columnsOf(table: TableDefinition, builder: Builder): Column[] {
  const declared = allColumnsOf(table);
  const { outputs } = builder.resolver.shapeOf(table);
  const defaults = table.constraints.filter(
    (constraint) => constraint.kind === 'default',
  );
  return declared.map(
    (
      {
        name,
        identity,
        computed,
        collation,
        hidden,
        sparse,
        mask,
        maintained,
        comment,
      },
      index,
    ) => {
      const output = outputs[index] ?? { name, nullable: true };
      const fallback = defaults.find(({ column }) => sameName(column, name));
      const { type, dataType, domain } = toTyped(output.type);
      // Spelt out, as a spread costs many times as much.
      return {
        name: output.name,
        type,
        dataType,
        domain,
        nullable: output.nullable,
        allowedValues: output.allowedValues,
        comment,
        identity,
        hidden,
        sparse,
        mask,
        collation: sameName(collation, 'database_default')
          ? undefined
          : collation,
        maintained:
          maintained ??
          (output.type?.name === 'rowversion' && !computed
            ? 'rowversion'
            : undefined),
        default: fallback && print(fallback.value, [], builder).text,
        defaultName: fallback && constraintOf(fallback).name,
        generated: computed && {
          expression: print(computed.value, declared, builder).text,
          stored: computed.persisted,
        },
      };
    },
  );
}

/** The server keeps them the same as the table's, but for what fills them in. */
function historyColumns(
  current: TableDefinition,
  history: TableDefinition,
  builder: Builder,
): Column[] {
  return columnsOf(current, builder).map(
    ({ name, type, dataType, domain, nullable, collation, sparse }) => ({
      ...{ name, type, dataType, domain, nullable, collation, sparse },
      comment: named(history.columns, name)?.comment,
    }),
  );
}

export function indexOf(
  { keys, include, filter, ...index }: IndexDefinition,
  columns: Column[],
  builder: Builder,
): Index {
  // A clustered columnstore holds every column; only a DACPAC lists them.
  const holdsAll = index.method === 'columnstore' && index.clustered;
  return {
    ...index,
    keys: holdsAll
      ? []
      : keys.map((key) => ({
          ...key,
          column: key.column && spelt(columns, key.column),
        })),
    include: include?.length
      ? include.map((name) => spelt(columns, name))
      : undefined,
    filter: filter && print(filter, columns, builder).text,
  };
}

function foreignKeyOf(
  key: Of<'foreign key'>,
  table: TableDefinition,
  { catalog, diagnostics }: Builder,
): ForeignKey {
  const found =
    catalog.find(key.target) ??
    (key.target.schema
      ? undefined
      : catalog.find(key.target, 'object', table.schema));
  const parent = found?.kind === 'table' ? found : undefined;
  const primaryKey = parent?.constraints.find(
    ({ kind }) => kind === 'primary key',
  );
  const targets =
    key.targetColumns ??
    (primaryKey?.kind === 'primary key' ? indexedColumnsOf(primaryKey) : []);

  const lost = targets.find((name) => parent && !named(parent.columns, name));
  const fault = !parent
    ? 'is not defined'
    : lost
      ? `has no column "${lost}"`
      : targets.length !== key.columns.length &&
        'has no key of as many columns';
  if (fault) {
    const message = `A foreign key of ${displayName(table)} refers to ${catalog.show(key.target)}, which ${fault}. Correct the key, or add the file that defines it.`;
    diagnostics.push(warning(CODES.referenceMissing, message, table.position));
  }
  return Object.assign(constraintOf(key), {
    columns: key.columns.map((name) => spelt(table.columns, name)),
    references: {
      schema: parent?.schema ?? key.target.schema ?? catalog.defaultSchema,
      table: parent?.name ?? key.target.name,
      columns: targets.map((name) => spelt(parent?.columns ?? [], name)),
    },
    onDelete: key.onDelete,
    onUpdate: key.onUpdate,
  });
}

function constraintOf({
  name,
  notValidated,
  disabled,
  comment,
}: ConstraintDefinition): Constraint {
  return {
    name: name !== undefined && INVENTED_NAME.test(name) ? undefined : name,
    notValidated,
    disabled,
    comment,
  };
}

function spelt(columns: { name: string }[], name: string): string {
  return named(columns, name)?.name ?? name;
}
