import type { Position, Trigger } from '@nx-schema/model';
import type {
  ColumnDefinition,
  Definition,
  IndexDefinition,
  SequenceDefinition,
  TableBody,
  TableDefinition,
} from '../catalog/definitions';
import type { Name } from './cursor';
import type { Expression, Query, TypeName } from './query-ast';

export type Statement = Action & { position: Position };

export type Action = Control | Ddl;

export type Control =
  /** It changes neither the schema nor a routine's results. */
  | { kind: 'harmless' }
  | { kind: 'return' | 'batch end' }
  /** It skips or undoes other statements, which we do not follow. */
  | { kind: 'jump'; what: string }
  | { kind: 'block'; statements: Statement[] }
  /** TRY, or a loop: statements that may not all run. */
  | { kind: 'attempt'; statements: Statement[] }
  | {
      kind: 'if';
      condition: Expression;
      then: Statement;
      otherwise?: Statement;
    }
  | { kind: 'declare'; variables: Variable[] }
  | { kind: 'assign'; name: string; value?: Expression }
  | { kind: 'query'; query: Query }
  | Execute
  | { kind: 'use'; database: string }
  /** Understood, but not carried out: the user is told. */
  | { kind: 'unsupported'; what: string };

export interface Variable {
  name: string;
  type?: TypeName;
  table?: TableBody;
  value?: Expression;
}

export interface Execute {
  kind: 'execute';
  /** Absent for `EXEC (…)`, whose text is the first argument. */
  procedure?: Name;
  arguments: { name?: string; value: Expression }[];
  /** What WITH RESULT SETS says, if it is there. */
  resultSets?: TableBody[];
}

export type DropKind =
  | 'table'
  | 'view'
  | 'procedure'
  | 'function'
  | 'trigger'
  | 'sequence'
  | 'synonym'
  | 'type'
  | 'schema';

/** `create` wants the name free, and `alter` wants it taken. */
export type Mode = 'create' | 'alter' | 'either';

export type Ddl =
  | { kind: 'define'; mode: Mode; definition: Definition }
  | { kind: 'schema'; name: string }
  | { kind: 'index'; table: Name; index: IndexDefinition; replaces: boolean }
  | { kind: 'trigger'; mode: Mode; table: Name; trigger: Trigger }
  | { kind: 'alter table'; table: Name; changes: TableChange[] }
  | { kind: 'alter sequence'; name: Name; options: SequenceOptions }
  | { kind: 'transfer'; name: Name; isType: boolean; schema: string }
  | { kind: 'drop'; what: DropKind; names: Name[]; ifExists: boolean };

export type SequenceOptions = Omit<
  SequenceDefinition,
  'kind' | 'schema' | 'name' | 'position'
>;

export type TableOptions = Partial<
  Pick<TableDefinition, 'versioning' | 'memoryOptimized' | 'ledger'>
>;

export type TableChange =
  | { kind: 'add'; body: TableBody }
  | { kind: 'retype'; column: ColumnDefinition }
  | {
      kind: 'restyle';
      column: string;
      traits: Pick<ColumnDefinition, 'hidden' | 'sparse' | 'mask'> & {
        persisted?: true;
      };
    }
  | {
      kind: 'drop';
      what: 'column' | 'constraint' | 'index';
      name: string;
      ifExists: boolean;
    }
  | { kind: 'drop period' }
  /** With no names, all of them. */
  | {
      kind: 'switch';
      what: 'constraints' | 'triggers' | 'indexes';
      names?: string[];
      on: boolean;
      validates?: boolean;
    }
  | { kind: 'options'; options: TableOptions };
