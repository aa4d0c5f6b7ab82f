import type { TemplateFile } from '@nx-schema/config';
import { CODES, fail, messageOf, SchemaError } from '@nx-schema/model';
import type Handlebars from 'handlebars';
import { HELPERS, type Helper, type TemplateState } from './helpers';

export type Template = (data: object, state: TemplateState) => string;

/** Where Handlebars says that a fault is, in one of its several ways. */
interface Located {
  lineNumber?: number;
  column?: number;
  endColumn?: number;
  loc?: { start: { line: number; column: number } };
}

/** A private Handlebars that escapes nothing, refuses unknown names, and reports every fault with its file and line. */
export class TemplateEngine {
  readonly #library: typeof Handlebars;
  readonly #handlebars: typeof Handlebars;
  readonly #partials: Set<string>;

  static async create(
    partials: Map<string, TemplateFile>,
    helpers: Record<string, Helper>,
  ): Promise<TemplateEngine> {
    const { default: library } = await import('handlebars');
    return new TemplateEngine(library, partials, helpers);
  }

  private constructor(
    library: typeof Handlebars,
    partials: Map<string, TemplateFile>,
    helpers: Record<string, Helper>,
  ) {
    this.#library = library;
    this.#handlebars = library.create();
    this.#partials = new Set(partials.keys());
    const all = {
      ...(this.#handlebars.helpers as Record<string, Helper>),
      ...HELPERS,
      ...helpers,
    };
    for (const [name, helper] of Object.entries(all))
      this.#handlebars.registerHelper(name, located(name, helper));
    for (const [name, file] of partials)
      this.#handlebars.registerPartial(name, this.#compile(file));
  }

  template(file: TemplateFile): Template {
    const run = this.#compile(file);
    return (data, state) => run(data, { data: state });
  }

  #compile(file: TemplateFile): Handlebars.TemplateDelegate {
    const guarded = <Result>(work: () => Result): Result => {
      try {
        return work();
      } catch (thrown) {
        throw thrown instanceof SchemaError ? thrown : refuse(file, thrown);
      }
    };
    const program = guarded(() =>
      this.#checked(this.#handlebars.parse(file.text)),
    );
    const run = this.#handlebars.compile(program, {
      noEscape: true,
      strict: true,
    });
    return (data, options) => guarded(() => run(data, options));
  }

  /** When it runs, Handlebars no longer knows the line of a partial. Nor is it strict with a helper's arguments by itself. */
  #checked(program: hbs.AST.Program): hbs.AST.Program {
    const known = new Set(this.#partials);
    const visitor = new this.#library.Visitor();
    visitor.DecoratorBlock = ({ params: [name] }) =>
      known.add((name as hbs.AST.StringLiteral | undefined)?.value ?? '');
    visitor.PartialStatement = ({ name, loc }) => {
      const text = 'original' in name ? name.original : undefined;
      if (text !== undefined && !text.startsWith('@') && !known.has(text))
        throw Object.assign(
          new Error(
            `There is no partial "${text}", but only ${[...known].sort().join(', ')}`,
          ),
          { loc },
        );
    };
    visitor.PathExpression = (path) =>
      Object.assign(path, { strict: !path.data });
    visitor.accept(program);
    return program;
  }
}

function located(name: string, helper: Helper): Handlebars.HelperDelegate {
  return function (this: unknown, ...given: unknown[]) {
    try {
      const result = helper.apply(this, given as never[]);
      if (
        typeof (Object(result) as Partial<Promise<unknown>>).then === 'function'
      )
        throw new Error('It cannot be async');
      return result;
    } catch (thrown) {
      const { lineNumber, loc } = Object(thrown) as Located;
      if (thrown instanceof SchemaError || (lineNumber ?? loc)) throw thrown;
      throw Object.assign(
        new Error(`The helper "${name}" failed: ${messageOf(thrown)}`),
        { loc: (given.at(-1) as Located).loc },
      );
    }
  };
}

function refuse({ file, text: source }: TemplateFile, thrown: unknown): never {
  const {
    lineNumber = 0,
    column = 0,
    endColumn,
    loc,
  } = Object(thrown) as Located;
  const text = messageOf(thrown);
  const [first = '', ...rest] = text.split('\n');
  const cause = (
    /^(Parse|Lexical) error/.test(first)
      ? `It cannot be parsed near ${JSON.stringify(rest[0] ?? '')}${text.endsWith("'CLOSE_UNESCAPED'") ? '. Put a space before a brace of your own' : ''}`
      : first
  )
    .replace(/ - \d+:\d+$/, '')
    .replace(
      /^".*" not defined in .*/,
      () =>
        `There is no value or helper "${source.split('\n')[lineNumber - 1]?.slice(column, endColumn) ?? ''}" here`,
    );
  return fail(
    CODES.templateInvalid,
    `${cause.replace(/\.$/, '')}. Correct the template.`,
    {
      file,
      line:
        loc?.start.line ??
        (lineNumber || Number(/ on line (\d+)/.exec(first)?.[1] ?? 1)),
      column: (loc?.start.column ?? column) + 1,
    },
  );
}
