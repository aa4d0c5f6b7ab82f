import type { HelperOptions } from 'handlebars';
import { camelCase, kebabCase, pascalCase, wordsOf } from '../naming/words';
import type { Imports } from '../print/imports';
import { indent } from '../print/layout';
import { docComment, literal } from '../print/text';

export type Helper = (this: unknown, ...given: never[]) => unknown;

/** What every call of a template carries, as `@imports`. */
export interface TemplateState {
  imports: Imports;
}

/** Handlebars adds its options to the arguments. */
function valuesOf(given: unknown[]): unknown[] {
  return given.slice(0, -1);
}

function isTruthy(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

export const HELPERS: Record<string, Helper> = {
  doc(text: string | undefined) {
    // The tags are those of what the comment is about.
    const { comment, tags } = Object(this) as {
      comment?: string;
      tags?: string[];
    };
    return docComment(text, text === comment ? tags : []).join('\n');
  },
  literal: (value: unknown) =>
    typeof value === 'string' || typeof value === 'number'
      ? literal(value)
      : JSON.stringify(value),
  pascal: (name: string) => pascalCase(wordsOf(name)),
  camel: (name: string) => camelCase(wordsOf(name)),
  kebab: (name: string) => kebabCase(wordsOf(name)),
  eq: (a: unknown, b: unknown) => a === b,
  not: (value: unknown) => !isTruthy(value),
  and: (...given: unknown[]) => valuesOf(given).every(isTruthy),
  or: (...given: unknown[]) => valuesOf(given).some(isTruthy),
  indent(options: HelperOptions) {
    return indent(options.fn(this).split('\n')).join('\n');
  },
  import: (name: string, module: string, { hash, data }: HelperOptions) =>
    (data as TemplateState).imports[
      (hash as { type?: boolean }).type ? 'type' : 'value'
    ](module, name),
};
