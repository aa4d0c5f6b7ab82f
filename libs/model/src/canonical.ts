import type { Model } from './model';

/** Orders by code point, so that no locale and no surrogate pair has a say. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) {
      return (a.codePointAt(index) ?? 0) - (b.codePointAt(index) ?? 0);
    }
  }
  return a.length - b.length;
}

/** The lists whose order means nothing. Every other list keeps its own. */
const UNORDERED_LISTS = new Set([
  'schemas',
  'tables',
  'views',
  'routines',
  'enums',
  'domains',
  'compositeTypes',
  'sequences',
  'synonyms',
  'uniqueConstraints',
  'foreignKeys',
  'checks',
  'exclusions',
  'indexes',
  'triggers',
  'partitions',
]);

/** These open an object, for the reader's sake; other keys follow in order. */
const LEADING_KEYS = [
  'formatVersion',
  'provider',
  'defaultSchema',
  'schema',
  'table',
  'name',
  'kind',
  'type',
  'nullable',
  'comment',
  'columns',
];

type Fields = Record<string, unknown>;

/** A copy in the one order of lists and keys, without undefined fields. */
export function canonicalModel(model: Model): Model {
  return canonical(model) as Model;
}

/** The text of `model.json`, for a canonical model. */
export function serializeModel(model: Model): string {
  return `${JSON.stringify(model, null, 2)}\n`;
}

/** Objects come in few shapes, so the keys of each are sorted once. */
interface Shape {
  next: Map<string, Shape>;
  sorted?: string[];
}
const EMPTY_SHAPE: Shape = { next: new Map() };

function sortedKeysOf(value: object): string[] {
  let shape = EMPTY_SHAPE;
  for (const key in value) {
    let next = shape.next.get(key);
    if (!next) shape.next.set(key, (next = { next: new Map() }));
    shape = next;
  }
  return (shape.sorted ??= Object.keys(value).sort(compareKeys));
}

function canonical(value: unknown, key = ''): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => canonical(item));
    return items.length > 1 && UNORDERED_LISTS.has(key)
      ? (items as Fields[]).sort(compareObjects)
      : items;
  }
  const copy: Fields = {};
  for (const name of sortedKeysOf(value)) {
    const field = (value as Fields)[name];
    if (field !== undefined)
      copy[name] = typeof field === 'object' ? canonical(field, name) : field;
  }
  return copy;
}

function compareKeys(a: string, b: string): number {
  return rankOf(a) - rankOf(b) || compareText(a, b);
}

function rankOf(key: string): number {
  const rank = LEADING_KEYS.indexOf(key);
  return rank === -1 ? LEADING_KEYS.length : rank;
}

/** Overloads and unnamed constraints are told apart by their content. */
function compareObjects(
  a: { schema?: string; name?: string },
  b: { schema?: string; name?: string },
): number {
  return (
    compareText(a.schema ?? '', b.schema ?? '') ||
    compareText(a.name ?? '', b.name ?? '') ||
    compareText(JSON.stringify(a), JSON.stringify(b))
  );
}
