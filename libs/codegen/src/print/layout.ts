/**
 * Lays code out as Prettier would, at a fraction of its cost. Each function
 * gives lines without their indentation; `depth` says how deep they will stand.
 */
const WIDTH = 80;

export function fits(line: string, depth = 0): boolean {
  return fitsWidth(line.length, depth);
}

export function fitsWidth(length: number, depth = 0): boolean {
  return length + depth * 2 <= WIDTH;
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** Braces that always break, unless they are empty. */
export function block(head: string, body: string[], tail = ''): string[] {
  return body.length > 0
    ? [`${head}{`, ...indent(body), `}${tail}`]
    : [`${head}{}${tail}`];
}

/** Items between brackets: on one line if they fit, else one to a line. */
export function list(
  open: string,
  items: string[],
  close: string,
  depth = 0,
): string[] {
  const padding = open.endsWith('{') ? ' ' : '';
  const line = `${open}${padding}${items.join(', ')}${padding}${close}`;
  if (fits(line, depth)) return [line];
  const lines = items.map((item, index) =>
    index === items.length - 1 && open.endsWith('<') ? item : `${item},`,
  );
  return [open, ...indent(lines), close];
}

/** `head: A | B;` or `head = A | B;`. */
export function union(head: string, members: string[], depth = 0): string[] {
  const joined = `${members.join(' | ')};`;
  if (members.length === 1 || fits(`${head} ${joined}`, depth))
    return [`${head} ${joined}`];
  if (fits(joined, depth + 1)) return [head, `  ${joined}`];
  return [
    head,
    ...indent(
      members.map(
        (member, index) =>
          `| ${member}${index === members.length - 1 ? ';' : ''}`,
      ),
    ),
  ];
}

/** Groups of lines with a blank line between them. */
export function spaced(groups: string[][]): string[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, index) => (index === 0 ? group : ['', ...group]));
}
