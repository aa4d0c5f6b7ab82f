import type { Tree } from '@nx/devkit';
import { applyEdits, modify, parse, type JSONPath } from 'jsonc-parser';

/** The value at a path in a JSON file, if the file and the path exist. */
export function getJson(
  tree: Tree,
  file: string,
  path: JSONPath = [],
): unknown {
  const root: unknown = parse(
    tree.read(file, 'utf8')?.replace(/^\uFEFF/, '') ?? '',
  );
  return path.reduce(
    (value, key) =>
      (value as Record<string, unknown> | null | undefined)?.[key],
    root,
  );
}

/** Edits the text in place, because a rewrite would lose the user's comments. */
export function setJson(
  tree: Tree,
  file: string,
  path: JSONPath,
  value: unknown,
): void {
  const text = tree.read(file, 'utf8') ?? '{}\n';
  const indentation = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = {
    insertSpaces: !indentation.includes('\t'),
    tabSize: indentation.length,
  };
  tree.write(
    file,
    applyEdits(text, modify(text, path, value, { formattingOptions })),
  );
}

export function fillJson(
  tree: Tree,
  file: string,
  path: JSONPath,
  value: unknown,
): void {
  if (getJson(tree, file, path) === undefined) setJson(tree, file, path, value);
}

export function addToJsonList(
  tree: Tree,
  file: string,
  path: JSONPath,
  item: unknown,
): void {
  const list = getJson(tree, file, path);
  if (!Array.isArray(list)) setJson(tree, file, path, [item]);
  else if (!list.includes(item)) setJson(tree, file, [...path, -1], item);
}

/** Scaffolds a file. One that exists is the user's, and stays as it is. */
export function createFile(
  tree: Tree,
  file: string,
  content: string | object,
): void {
  if (!tree.exists(file))
    tree.write(
      file,
      typeof content === 'string'
        ? content
        : `${JSON.stringify(content, null, 2)}\n`,
    );
}

/** Makes an ignore file have a line, or not have it. */
export function setLine(
  tree: Tree,
  file: string,
  line: string,
  present = true,
): void {
  const text = tree.read(file, 'utf8') ?? '';
  const lines = text.split(/(?<=\n)/);
  const others = lines.filter((other) => other.trim() !== line);
  if (present === others.length < lines.length) return;
  if (present)
    tree.write(
      file,
      `${text}${text === '' || text.endsWith('\n') ? '' : '\n'}${line}\n`,
    );
  else if (others.length > 0) tree.write(file, others.join(''));
  else tree.delete(file);
}
