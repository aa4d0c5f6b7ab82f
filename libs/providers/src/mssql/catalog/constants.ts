import { tokenize } from '../script/lexer';
import { SourceText } from '../script/source-text';
import { nameOf } from '../syntax/cursor';
import { bracket, termsOf } from '../syntax/print-expression';
import type { Expression, Query } from '../syntax/query-ast';
import { named, type Catalog } from './catalog';

/** `undefined` is a value that only a server could tell. */
export type Constant = string | number | boolean | null | undefined;

/** The parts of a name that is given as a string. */
export function partsIn(text: string): string[] {
  return (
    text
      .match(/\[(?:[^\]]|\]\])*\]|"(?:[^"]|"")*"|[^.]+/g)
      ?.map((part) =>
        /^["[]/.test(part)
          ? (tokenize(new SourceText(part, ''))[0]?.value ?? '')
          : part.trim(),
      ) ?? []
  );
}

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
    if (
      typeof first !== 'string' ||
      !values.every((value) => typeof value === 'string')
    )
      return undefined;

    const subject = nameOf(partsIn(first));
    // An id's value is the server's, but whether there is one is ours to say.
    const idOf = (found: unknown): Constant => (found ? true : null);
    if (name === 'object_id')
      return subject.name.startsWith('#')
        ? undefined
        : idOf(catalog.find(subject) ?? catalog.ownerOf(subject));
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

  /** A search by the id of something that is not there finds nothing. */
  #exists(query: Query): Constant {
    if (query.kind !== 'select' || !query.where) return undefined;
    const tests = termsOf(query.where, 'and').map((term) =>
      term.kind === 'binary' && term.operator === '='
        ? this.evaluate(term.right)
        : undefined,
    );
    if (tests.includes(null)) return false;
    const [source] = query.from;
    return tests.includes(true) &&
      source?.kind === 'table' &&
      /^(sys)?(objects|tables|views|procedures)$/i.test(source.name.name)
      ? true
      : undefined;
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
