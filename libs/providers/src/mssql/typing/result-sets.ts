import { named, sameName } from '../catalog/catalog';
import type { TableBody } from '../catalog/definitions';
import type { Name } from '../syntax/cursor';
import type { Execute, Statement, TableChange } from '../syntax/statement-ast';
import { declareVariable, type Scope } from './scope';
import { intoOf } from './select-into';
import { tableShape, type ColumnTypes } from './table-shape';
import { combine, typeQuery } from './type-query';
import { UNKNOWN_SHAPE, type Shape } from './value';

/** A result set that cannot be told is an incomplete shape. */
export type ResultSets = (Shape & { onlyIf?: Statement })[];

export interface Procedures extends ColumnTypes {
  resultSets(procedure: Name, home: string): ResultSets | undefined;
}

/** System procedures give no rows worth a type, apart from those that exist to. */
const GIVES_NO_ROWS =
  /^[sx]p_(?!executesql|help|who|columns|tables|spaceused|describe|readerrorlog|cmdshell)/i;

/** Follows a procedure's body to the rows that it sends, without running it. */
export class BodyWalk {
  readonly #procedures: Procedures;
  readonly #scope: Scope;

  constructor(procedures: Procedures, scope: Scope) {
    this.#procedures = procedures;
    this.#scope = scope;
  }

  /** The sets of the ways through the statements, which have to agree where they have any. */
  walk(statements: Statement[]): ResultSets {
    const sets: ResultSets = [];
    const exits: ResultSets[] = [];
    for (const statement of statements) {
      if (statement.kind === 'return') break;
      if (statement.kind !== 'if') {
        sets.push(...this.#setsOf(statement));
        continue;
      }
      const staying: ResultSets[] = [];
      for (const branch of [
        statement.then,
        ...(statement.otherwise ? [statement.otherwise] : []),
      ]) {
        const own = this.walk([branch]);
        if (!returns(branch)) staying.push(own);
        else if (own.length > 0) exits.push([...sets, ...own]);
      }
      const leavesWithout =
        staying.length === 2
          ? staying.some((own) => own.length === 0)
          : !statement.otherwise;
      sets.push(
        ...staying
          .reduce(merge, [])
          .map((shape) =>
            leavesWithout ? { onlyIf: statement, ...shape } : shape,
          ),
      );
    }
    // After a set that may not come, no other has a known place.
    const shifts = sets.some(
      ({ onlyIf }, index) =>
        onlyIf &&
        sets.slice(index + 1).some((later) => later.onlyIf !== onlyIf),
    );
    return shifts ? [UNKNOWN_SHAPE] : exits.reduce(merge, sets);
  }

  #setsOf(statement: Statement): ResultSets {
    const scope = this.#scope;
    switch (statement.kind) {
      case 'block':
      case 'attempt':
        return this.walk(statement.statements);
      case 'declare':
        for (const { name, type, table } of statement.variables) {
          if (table) this.#declare(name, table);
          else declareVariable(scope, name, type);
        }
        return [];
      case 'define':
        if (statement.definition.kind === 'table')
          this.#declare(statement.definition.name, statement.definition);
        return [];
      case 'alter table':
        for (const change of statement.changes)
          this.#alter(statement.table.name.toLowerCase(), change);
        return [];
      case 'query': {
        const into = intoOf(statement.query);
        const shape = typeQuery(statement.query, {
          ...scope,
          isStored: into !== undefined,
        });
        if (into) scope.tables.set(into.name.toLowerCase(), shape);
        return into || (shape.outputs.length === 0 && !shape.incomplete)
          ? []
          : [shape];
      }
      case 'execute':
        return this.#setsOfCall(statement);
      default:
        return [];
    }
  }

  #setsOfCall({ procedure, resultSets }: Execute): ResultSets {
    const { home } = this.#scope;
    if (resultSets)
      return resultSets.map((body) => tableShape(body, this.#procedures, home));
    return (
      (procedure &&
        (this.#procedures.resultSets(procedure, home) ??
          (GIVES_NO_ROWS.test(procedure.name) ? [] : undefined))) ?? [
        UNKNOWN_SHAPE,
      ]
    );
  }

  #alter(table: string, change: TableChange): void {
    const shape = this.#scope.tables.get(table);
    if (!shape) return;
    const columns =
      change.kind === 'add'
        ? change.body.columns
        : change.kind === 'retype'
          ? [change.column]
          : [];
    const { outputs: written } = tableShape(
      { columns, constraints: [], indexes: [] },
      this.#procedures,
      this.#scope.home,
    );
    const kept = shape.outputs
      .filter(
        ({ name }) =>
          !(
            change.kind === 'drop' &&
            change.what === 'column' &&
            sameName(name, change.name)
          ),
      )
      .map((output) => named(written, output.name) ?? output);
    this.#scope.tables.set(table, {
      ...shape,
      outputs: change.kind === 'add' ? [...kept, ...written] : kept,
    });
  }

  #declare(name: string, body: TableBody): void {
    this.#scope.tables.set(
      name.toLowerCase(),
      tableShape(body, this.#procedures, this.#scope.home),
    );
  }
}

function returns(statement: Statement): boolean {
  return (
    statement.kind === 'return' ||
    (statement.kind === 'block' && statement.statements.some(returns))
  );
}

/** Two ways through a body as one. A way with no rows, such as an early exit, does not count. */
function merge(first: ResultSets, second: ResultSets): ResultSets {
  if (first.length === 0 || second.length === 0) return [...first, ...second];
  const namesOf = (sets: ResultSets): string =>
    JSON.stringify(
      sets.map(({ outputs, incomplete = false }) => [
        incomplete,
        outputs.map(({ name }) => name),
      ]),
    ).toLowerCase();
  return namesOf(first) === namesOf(second)
    ? first.map((shape, index) =>
        combine(shape, second[index] ?? UNKNOWN_SHAPE, 'union'),
      )
    : [UNKNOWN_SHAPE];
}
