import type { Literal } from '@nx-schema/model';

/** A literal in the quotes that need fewer escapes, as Prettier would choose. */
export function literal(value: Literal): string {
  if (typeof value === 'number') return String(value);
  if (/^[\w ./@-]*$/.test(value)) return `'${value}'`;
  const json = JSON.stringify(value).replace(
    /[\u2028\u2029\u202a-\u202e\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16)}`,
  );
  if (value.split("'").length > value.split('"').length) return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}'`;
}

/** A SQL name as the key of a type or an object. */
export function propertyKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

/** Text that stays text: it can neither close the comment nor act as a tag. */
export function docComment(comment = '', tags: string[] = []): string[] {
  if (!comment && tags.length === 0) return [];
  const text = [comment.trim().replace(/(?<![\p{L}\p{N}])@/gu, '\\@'), ...tags]
    .join('\n')
    .trim();
  if (!text) return [];
  const lines = text.replaceAll('*/', '*\\/').split(/\r\n|[\n\r\u2028\u2029]/);
  if (lines.length === 1) return [`/** ${lines.join('')} */`];
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}
