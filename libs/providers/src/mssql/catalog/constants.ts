import { partsIn } from '../script/name-parts';
import { nameOf } from '../syntax/cursor';
import { bracket } from '../syntax/print-expression';
import type { Expression, Query, Select } from '../syntax/query-ast';
import { named, type Catalog } from './catalog';
import {
  defaultFoundBy,
  finds,
  hasTypeCode,
  searchIn,
  type Search,
} from './catalog-search';

/** `undefined` is a value that only a server could tell. */
export type Constant = string | number | boolean | null | undefined;

/** Works out what scripts ask in their guards, and what they put together to run. */
export class Constants {
  /** By name in lower case. */
  readonly variables = new Map<string, Constant>();
  readonly #catalog: Catalog;

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  evaluate(expression: Expression): Constant {
    switch (expression.kind) {
      case 'null':
        return null;
      case 'number':
        return /^[\d.]+$/.test(expression.text)
          ? Number(expression.text)
          : undefined;
      case 'string':
        return expression.text;
      case 'variable':
        return this.variables.get(expression.name.toLowerCase());
      case 'unary': {
        const operand = this.evaluate(expression.operand);
        if (operand === undefined) return undefined;
        if (expression.operator === 'not')
          return operand === null ? null : !operand;
        return expression.operator.startsWith('is')
          ? (operand === null) === (expression.operator === 'is null')
          : undefined;
      }
      case 'binary':
        return combine(
          expression.operator,
          this.evaluate(expression.left),
          this.evaluate(expression.right),
        );
      case 'call':
        return this.#call(
          expression.parts.join('.').toLowerCase(),
          expression.arguments,
        );
      default:
        return undefined;
    }
  }

  #call(name: string, expressions: Expression[]): Constant {
    const catalog = this.#catalog;
    if (name === 'exists')
      return expressions[0]?.kind === 'subquery'
        ? this.#exists(expressions[0].query)
        : undefined;
    if (name === 'schema_name' && expressions.length === 0)
      return catalog.defaultSchema;
    const values = expressions.map((expression) => this.evaluate(expression));
    const [first, second] = values;
    if (/^n?char$/.test(name) && typeof first === 'number')
      return String.fromCharCode(first);
    if (
      first === null &&
      /^(objectproperty|columnproperty|quotename)$/.test(name)
    )
      return null;
    if (
      typeof first !== 'string' ||
      !values.every((value) => typeof value === 'string')
    )
      return undefined;

    const subject = nameOf(partsIn(first));
    // An id's value is the server's, but whether there is one is ours to say.
    const idOf = (found: unknown): Constant => (found ? true : null);
    if (name === 'object_id' && !subject.name.startsWith('#')) {
      const found = catalog.find(subject);
      return idOf(
        found
          ? typeof second !== 'string' || hasTypeCode(found, second)
          : catalog.ownerOf(subject),
      );
    }
    if (name === 'type_id') return idOf(catalog.find(subject, 'type'));
    if (name === 'col_length') {
      const table = catalog.find(subject);
      return table?.kind === 'view'
        ? undefined
        : idOf(table?.kind === 'table' && named(table.columns, String(second)));
    }
    if (name === 'quotename' && second === undefined) return bracket(first);
    return name === 'concat' ? values.join('') : undefined;
  }

  /** Follows `SELECT @name = …`, whose value is known only for the lookup of a default. */
  assignFrom(select: Select): void {
    for (const item of select.items) {
      if (item.kind !== 'assignment') continue;
      const search = this.#search(select);
      const name = search && defaultFoundBy(search, this.#catalog);
      const isQuoted =
        item.value.kind === 'call' &&
        /^quotename$/i.test(item.value.parts.join());
      const found = isQuoted
        ? name && bracket(name)
        : item.value.kind === 'column'
          ? name
          : undefined;
      this.variables.set(
        item.variable.toLowerCase(),
        select.from.length === 0 && !select.where
          ? this.evaluate(item.value)
          : found,
      );
    }
  }

  #exists(query: Query): Constant {
    const search = query.kind === 'select' ? this.#search(query) : undefined;
    return search && finds(search, this.#catalog);
  }

  #search(select: Select): Search | undefined {
    return searchIn(select, (expression) => {
      const value = this.evaluate(expression);
      return typeof value === 'string' ? value : undefined;
    });
  }
}

function combine(operator: string, left: Constant, right: Constant): Constant {
  if (operator === 'and' && (left === false || right === false)) return false;
  if (operator === 'or' && (left === true || right === true)) return true;
  if (left === undefined || right === undefined) return undefined;
  if (left === null || right === null) return null;
  if (operator === 'and' || operator === 'or') return left;
  if (typeof left !== typeof right || typeof left === 'boolean')
    return undefined;
  if (operator === '+')
    return typeof left === 'string'
      ? left + String(right)
      : left + Number(right);
  const equal = String(left).toLowerCase() === String(right).toLowerCase();
  return operator === '=' ? equal : operator === '<>' ? !equal : undefined;
}
