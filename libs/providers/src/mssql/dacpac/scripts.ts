import {
  CODES,
  warning,
  type Diagnostic,
  type Position,
} from '@nx-schema/model';
import type { Token } from '../script/lexer';
import { SourceText } from '../script/source-text';
import type { Sqlcmd } from '../script/sqlcmd';
import { SyntaxFault, type Cursor } from '../syntax/cursor';
import { parseExpression } from '../syntax/parse-expression';
import { parseFragment } from '../syntax/parse-script';
import type { Expression } from '../syntax/query-ast';
import type { Element } from './element';

/** Reads the T-SQL in a package's properties with the parser that reads files. */
export class Scripts {
  readonly position: Position;
  readonly diagnostics: Diagnostic[];
  readonly #sqlcmd: Sqlcmd;

  constructor(position: Position, sqlcmd: Sqlcmd, diagnostics: Diagnostic[]) {
    this.position = position;
    this.#sqlcmd = sqlcmd;
    this.diagnostics = diagnostics;
  }

  tokens(element: Element | undefined, property: string): Token[] {
    const text = element?.properties.get(property) ?? '';
    // The package has no batches and no commands: these are an alias and a label here.
    return this.#sqlcmd
      .expand(new SourceText(text, this.position))
      .map((token) =>
        token.kind === 'go' ? { ...token, kind: 'word', key: 'go' } : token,
      );
  }

  /** Microsoft's build has accepted it, so a failure is ours, and only a warning. */
  parse<Result>(
    tokens: Token[],
    owner: Element,
    parse: (cursor: Cursor) => Result,
  ): Result | undefined {
    try {
      return parseFragment(tokens, parse);
    } catch (thrown) {
      if (!(thrown instanceof SyntaxFault || thrown instanceof RangeError))
        throw thrown;
      const message = `The T-SQL of ${owner.fullName ?? `an unnamed ${owner.type}`} is not read: ${thrown.message}`;
      this.diagnostics.push(
        warning(CODES.bodyUnreadable, message, this.position),
      );
      return undefined;
    }
  }

  expression(element: Element, property: string): Expression | undefined {
    return this.parse(this.tokens(element, property), element, (cursor) =>
      parseExpression(cursor),
    );
  }
}
