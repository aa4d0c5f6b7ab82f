export interface Comment {
  /** With its `--`, or with its opening and closing marks. */
  text: string;
  start: number;
  /** No code stands before it on its line. */
  opensLine: boolean;
  /** It is on the line right below a `--` comment. */
  follows: boolean;
}

export interface ColumnSite {
  name: string;
  start: number;
}

/** Where a definition stands in its file, as offsets. */
export interface Site {
  /** The end of the definition before it. */
  from: number;
  start: number;
  end: number;
  columns: ColumnSite[];
}

export interface Annotations {
  category?: string;
  description?: string;
  /** Descriptions, by name as written. */
  columns: [name: string, text: string][];
  triggers: [name: string, text: string][];
  suppress: string[];
  unknownTags: string[];
}

interface Tag {
  name: string;
  text: string;
  comment: Comment;
}

const NAMED = /^(\[(?:[^\]]|\]\])+\]|"(?:[^"]|"")+"|\S+)\s*(.*)$/s;

/** Reads the `@` tags in the comments before a definition and among its columns. */
export function readAnnotations(
  comments: Comment[],
  site: Site,
): Annotations | undefined {
  const first = firstFrom(comments, site.from);
  const tags = tagsIn(comments.slice(first, firstFrom(comments, site.end)));
  if (tags.length === 0) return undefined;

  const annotations: Annotations = {
    columns: [],
    triggers: [],
    suppress: [],
    unknownTags: [],
  };
  for (const { name, text, comment } of tags) {
    const isInside = comment.start > site.start;
    if (name === 'category') annotations.category = text || undefined;
    else if (name === 'suppress')
      annotations.suppress.push(...text.split(/[\s,]+/).filter(Boolean));
    else if (name === 'column' || name === 'trigger') {
      const [, subject = '', description = ''] = NAMED.exec(text) ?? [];
      annotations[`${name}s`].push([
        subject.replace(/^\[(.*)\]$|^"(.*)"$/, '$1$2'),
        description,
      ]);
    } else if (name !== 'description') {
      if (!isInside) annotations.unknownTags.push(name);
    } else if (!isInside) annotations.description = text;
    else {
      // On a line of its own it is about the column below; after code, about that line's.
      const column = comment.opensLine
        ? site.columns.find(({ start }) => start > comment.start)
        : site.columns.findLast(({ start }) => start < comment.start);
      if (column) annotations.columns.push([column.name, text]);
    }
  }
  return annotations;
}

/** A description goes on over the comment lines right below it, up to an empty one. */
function tagsIn(comments: Comment[]): Tag[] {
  const tags: Tag[] = [];
  let open: Tag | undefined;
  for (const comment of comments) {
    if (
      !comment.follows ||
      !comment.text.startsWith('--') ||
      !open?.comment.opensLine
    )
      open = undefined;
    for (const raw of comment.text
      .replace(/^--+|^\/\*+|\*+\/$/g, '')
      .split('\n')) {
      const line = raw.replace(/^\s*\*(?=\s|$)/, '').trim();
      const [, name, text = ''] = /^@(\w+)\s*(.*)$/.exec(line) ?? [];
      if (name) {
        const tag = { name: name.toLowerCase(), text, comment };
        tags.push(tag);
        open = /^(description|column|trigger)$/.test(tag.name)
          ? tag
          : undefined;
      } else if (open && /[\p{L}\p{N}]/u.test(line))
        open.text = `${open.text} ${line}`.trim();
      else open = undefined;
    }
  }
  return tags;
}

function firstFrom(comments: Comment[], offset: number): number {
  let [low, high] = [0, comments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((comments[middle]?.start ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Describes the comment between two offsets, given the one before it. */
export function commentAt(
  text: string,
  start: number,
  end: number,
  previous: Comment | undefined,
): Comment {
  let lineStart = start;
  while (lineStart > 0 && ' \t'.includes(text[lineStart - 1] ?? ''))
    lineStart--;
  return {
    text: text.slice(start, end),
    start,
    opensLine: lineStart === 0 || text[lineStart - 1] === '\n',
    follows:
      previous?.text.startsWith('--') === true &&
      previous.start + previous.text.length === lineStart - 1,
  };
}
