import { block, fits } from './layout';
import { literal } from './text';

/** Code as it is, a list or an object. An entry that is false or undefined is left out. */
export type Expression = string | Expression[] | Entries;

export interface Entries {
  [key: string]: Expression | false | undefined;
}

/** `head`, a value and `tail`, broken as Prettier would. `expanded` is the number of levels that always break. */
export function assigned(
  head: string,
  value: Expression,
  tail: string,
  depth = 0,
  expanded = 0,
): string[] {
  const line = head + inline(value) + tail;
  if (typeof value === 'string')
    return fits(line, depth) || !/^['"]/.test(value) || head.length < 8
      ? [line]
      : [head.trimEnd(), `  ${value}${tail}`];
  if (Array.isArray(value)) {
    const alwaysBreaks =
      value.length > 1 &&
      value.every(
        (item) => typeof item !== 'string' && Object.keys(item).length > 1,
      );
    if (!alwaysBreaks && fits(line, depth)) return [line];
    return [
      `${head}[`,
      ...value
        .flatMap((item) => assigned('', item, ',', depth + 1))
        .map((text) => `  ${text}`),
      `]${tail}`,
    ];
  }
  if (expanded === 0 && fits(line, depth)) return [line];
  const next = (key: string): number =>
    expanded > 1 && ALWAYS_BROKEN.has(key) ? expanded - 1 : 0;
  return block(
    head,
    entriesOf(value).flatMap(([key, inner]) =>
      assigned(`${key}: `, inner, ',', depth + 1, next(key)),
    ),
    tail,
  );
}

/** One entry to a line reads best, however few there are. */
const ALWAYS_BROKEN = new Set(['columns', 'fields', 'relations', 'parameters']);

function entriesOf(value: Entries): [string, Expression][] {
  return Object.entries(value).filter(
    (entry): entry is [string, Expression] =>
      entry[1] !== false && entry[1] !== undefined,
  );
}

function inline(value: Expression): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  const entries = entriesOf(value).map(
    ([key, inner]) => `${key}: ${inline(inner)}`,
  );
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** An object with an entry for each member, by its name. */
export function byName<Item extends { name: string }>(
  items: readonly Item[],
  valueOf: (item: Item) => Expression | false | undefined,
): Entries {
  return Object.fromEntries(items.map((item) => [item.name, valueOf(item)]));
}

/** Plain data as code. Its keys are identifiers. */
export function expressionOf(data: unknown): Expression {
  if (Array.isArray(data)) return data.map(expressionOf);
  if (typeof data === 'string') return literal(data);
  if (typeof data !== 'object' || data === null) return String(data);
  const entries = Object.entries(data).filter(
    ([, value]) => value !== undefined,
  );
  return Object.fromEntries(
    entries.map(([key, value]) => [key, expressionOf(value)]),
  );
}

export function flagged(holds: unknown): 'true' | undefined {
  return holds ? 'true' : undefined;
}
