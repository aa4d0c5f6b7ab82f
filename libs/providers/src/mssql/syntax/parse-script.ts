import { CODES, error, type Diagnostic } from '@nx-schema/model';
import { tokenize, type Token } from '../script/lexer';
import { SourceText } from '../script/source-text';
import { Cursor, SyntaxFault } from './cursor';
import { atModule } from './parse-module';
import { parseStatement } from './parse-statement';
import { ScriptContext } from './script-context';
import { atDdl } from './skip';
import type { Statement } from './statement-ast';

/** Reads on after a syntax error, so that all of them show at once. */
export function parseScript(
  tokens: Token[],
  diagnostics: Diagnostic[],
): Statement[] {
  const context = new ScriptContext(
    diagnostics,
    tokens.some(({ kind }) => kind === 'go'),
  );
  const statements: Statement[] = [];
  for (const cursor of batchesOf(withQuotedStrings(tokens))) {
    context.schema = '';
    let recovering = false;
    while (!cursor.atEnd) {
      // After an error inside a block, its END has lost its BEGIN.
      if (recovering && cursor.acceptAny('end', 'else', 'try', 'catch'))
        continue;
      const start = cursor.index;
      const inModule = atModule(cursor);
      try {
        const statement = parseStatement(cursor, context);
        if (statement.kind !== 'harmless') statements.push(statement);
      } catch (thrown) {
        diagnostics.push(diagnosticOf(thrown, cursor));
        recovering = true;
        cursor.index = Math.max(cursor.index, start + 1);
        cursor.seek(inModule && context.hasBatches ? atModule : atDdl);
      }
    }
    statements.push({ kind: 'batch end', position: cursor.position });
  }
  return statements;
}

/** Parses a piece of SQL that stands alone. It throws a `SyntaxFault`. */
export function parseFragment<Result>(
  tokens: Token[],
  parse: (cursor: Cursor) => Result,
): Result | undefined {
  const last = tokens.at(-1);
  if (!last) return undefined;
  const cursor = new Cursor(tokens, last);
  const result = parse(cursor);
  while (cursor.accept(';'));
  return cursor.atEnd ? result : cursor.fail('nothing more');
}

/** Parses what a string holds, such as a type. Gives nothing if it is not that. */
export function tryParseText<Result>(
  text: string,
  parse: (cursor: Cursor) => Result,
): Result | undefined {
  try {
    return parseFragment(tokenize(new SourceText(text, '')), parse);
  } catch (thrown) {
    if (thrown instanceof SyntaxFault) return undefined;
    throw thrown;
  }
}

function diagnosticOf(thrown: unknown, cursor: Cursor): Diagnostic {
  if (thrown instanceof SyntaxFault)
    return error(CODES.syntaxError, thrown.message, thrown.position);
  if (thrown instanceof RangeError)
    return error(
      CODES.syntaxError,
      'This is nested too deeply to be read. Simplify it.',
      cursor.position,
    );
  throw thrown;
}

function* batchesOf(tokens: Token[]): Generator<Cursor> {
  let start = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.kind === 'go') {
      yield new Cursor(tokens.slice(start, index), token);
      start = index + 1;
    } else if (index === tokens.length - 1)
      yield new Cursor(tokens.slice(start), token);
  }
}

/** Under `SET QUOTED_IDENTIFIER OFF`, double quotes make a string. */
function withQuotedStrings(tokens: Token[]): Token[] {
  if (!tokens.some(({ key }) => key === 'quoted_identifier')) return tokens;
  let off = false;
  return tokens.map((token, index) => {
    const setting =
      token.key === 'quoted_identifier' && tokens[index - 1]?.key === 'set'
        ? tokens[index + 1]?.key
        : undefined;
    if (setting) off = setting === 'off';
    return off &&
      token.kind === 'name' &&
      token.source.text[token.start] === '"'
      ? { ...token, kind: 'string' }
      : token;
  });
}
