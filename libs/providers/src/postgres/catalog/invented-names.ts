const MAX_NAME_BYTES = 63;

/**
 * Gives the name only if someone chose it. The server's own names depend on the
 * order of statements, and dumps spell them out, so only their form tells.
 */
export function chosenName(
  name: string,
  owner: string,
  columns: string[],
  suffix: string,
): string | undefined {
  if (!name.includes(suffix)) return name;
  const [, label, word] = /_(([a-z]+)\d*)$/.exec(name) ?? [];
  if (!label || word !== suffix) return name;
  // A key keeps its name when its table or column is renamed.
  if (suffix === 'pkey' || suffix === 'fkey') return undefined;
  return name === inventName(owner, columns.join('_'), label)
    ? undefined
    : name;
}

/** As the server does: the longer part gives way until the whole fits. */
function inventName(owner: string, columns: string, label: string): string {
  const room = MAX_NAME_BYTES - label.length - (columns ? 2 : 1);
  let [first, second] = [Buffer.byteLength(owner), Buffer.byteLength(columns)];
  while (first + second > room) {
    if (first > second) first--;
    else second--;
  }
  return [clip(owner, first), clip(columns, second), label]
    .filter(Boolean)
    .join('_');
}

function clip(text: string, bytes: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(bytes));
  return text.slice(0, read);
}
