const MUTATORS: PropertyKey[] = [
  'copyWithin',
  'fill',
  'pop',
  'push',
  'reverse',
  'shift',
  'sort',
  'splice',
  'unshift',
];

/** The array, as one that runs each change inside `watch`. One call of `splice` is one change. */
export function observed<Item>(
  items: Item[],
  watch: <Result>(change: () => Result) => Result,
): Item[] {
  const list: Item[] = new Proxy(items, {
    get(target, key): unknown {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== 'function' || !MUTATORS.includes(key))
        return member;
      return (...given: unknown[]): unknown => {
        const result = watch((): unknown =>
          Reflect.apply(member, target, given),
        );
        return result === target ? list : result;
      };
    },
    set: (target, key, value) => watch(() => Reflect.set(target, key, value)),
  });
  return list;
}

export function without<Item>(
  items: readonly Item[],
  others: readonly Item[] = [],
): Item[] {
  const known = new Set(others);
  return items.filter((item) => !known.has(item));
}
