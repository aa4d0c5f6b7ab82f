/** Enough for any schema, and a bound for a process that reads many. */
const MAX_ENTRIES = 100_000;

/** Names and types repeat all over a schema. What is given back is shared, so nobody may change it. */
export function memoized<Value>(
  compute: (text: string) => Value,
): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined) return found;
    if (known.size === MAX_ENTRIES) known.clear();
    const value = compute(text);
    known.set(text, value);
    return value;
  };
}
