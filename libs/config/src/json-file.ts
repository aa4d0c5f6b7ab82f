import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import {
  CODES,
  error,
  fail,
  inMebibytes,
  LIMITS,
  messageOf,
  positionAt,
  SchemaError,
  startOf,
  type Position,
} from '@nx-schema/model';
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  visit,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { decodeText, looksMisread } from './decode-text';
import { relativePath } from './paths';
import { explain, type Validator } from './schema-errors';

export interface JsonFile<Value> {
  value: Value;
  positionOf(path: string[]): Position;
}

/** Reads JSON with comments and trailing commas, and checks it against a schema. */
export function readJsonFile<Value>(
  path: string,
  workspaceRoot: string,
  validate: Validator,
  adapt?: (value: unknown) => unknown,
): JsonFile<Value> {
  const file = relativePath(workspaceRoot, path);
  const text = readText(path, startOf(file));
  const parsed = parseJsonFile<Value>(text, file, validate, adapt);
  refuseOtherCodePage(path, JSON.stringify(parsed.value), startOf(file));
  return parsed;
}

/** @param text What counts of the file: no comments. */
export function refuseOtherCodePage(
  path: string,
  text: string,
  position: Position,
): void {
  if (looksMisread(text) && !isUtf8(readFileSync(path)))
    fail(
      CODES.configUnreadable,
      `${basename(path)} is in a code page other than Windows-1252. Save it as UTF-8.`,
      position,
    );
}

export function parseJsonFile<Value>(
  text: string,
  file: string,
  validate: Validator = () => [],
  adapt = (value: unknown): unknown => value,
): JsonFile<Value> {
  const start = startOf(file);
  const at = (offset = 0): Position => positionAt(start, text, offset);

  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > LIMITS.depth)
      fail(
        CODES.configUnreadable,
        `This is nested deeper than the limit of ${LIMITS.depth}.`,
        at(offset),
      );
  };
  const leave = (): void => {
    depth--;
  };
  visit(text, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
  });

  const syntaxErrors: ParseError[] = [];
  const root = parseTree(text, syntaxErrors, { allowTrailingComma: true });
  const [first] = syntaxErrors;
  if (first || !root) {
    const cause = first ? printParseErrorCode(first.error) : 'ValueExpected';
    const words = cause.replace(/\B[A-Z]/g, ' $&').toLowerCase();
    fail(
      CODES.configUnreadable,
      `This is not valid JSON: ${words}.`,
      at(first?.offset),
    );
  }

  const repeated = repeatedKeyIn(root);
  if (repeated)
    fail(
      CODES.configUnreadable,
      `The key ${JSON.stringify(repeated.value)} is given twice, so one would be lost. Join the two.`,
      at(repeated.offset),
    );
  const value = adapt(JSON.parse(JSON.stringify(getNodeValue(root))));
  const violations = validate(value);
  if (violations.length > 0) {
    throw new SchemaError(
      violations
        .filter(({ keyword }) => keyword !== 'if')
        .map(explain)
        .map(({ path, inKey, message }) => {
          const node = nodeAt(root, path);
          return error(
            CODES.configInvalid,
            message,
            at((inKey ? node?.parent : node)?.offset),
          );
        }),
    );
  }
  return {
    value: value as Value,
    positionOf: (keys) => at(nodeAt(root, keys)?.offset),
  };
}

export function readText(path: string, position: Position): string {
  try {
    if (statSync(path).size > LIMITS.settingsFileBytes)
      throw new Error(
        `it is larger than the limit of ${inMebibytes(LIMITS.settingsFileBytes)}.`,
      );
    return decodeText(readFileSync(path));
  } catch (thrown) {
    return fail(
      CODES.configUnreadable,
      `The file cannot be read: ${messageOf(thrown)}`,
      position,
    );
  }
}

function repeatedKeyIn({ type, children = [] }: Node): Node | undefined {
  const seen = new Set<unknown>();
  const keys =
    type === 'object'
      ? children.flatMap((property) => property.children?.[0] ?? [])
      : [];
  return (
    keys.find(({ value }) => seen.size === seen.add(value).size) ??
    children.map(repeatedKeyIn).find(Boolean)
  );
}

function nodeAt(root: Node, path: string[]): Node | undefined {
  return path.reduce<Node | undefined>(
    (node, key) =>
      node &&
      findNodeAtLocation(node, [node.type === 'array' ? Number(key) : key]),
    root,
  );
}

/** .NET writes a null for what is not set. */
export function withoutNulls(value: unknown): unknown {
  return JSON.parse(
    JSON.stringify(value),
    (_key, inner: unknown) => inner ?? undefined,
  );
}
