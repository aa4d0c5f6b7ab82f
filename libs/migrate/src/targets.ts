import { ts } from 'ts-morph';
import { isRename, type Operation } from './operations';

/** An operation, with what its names stand for in the program as it is now. */
export interface Target extends Operation {
  moduleSymbol: ts.Symbol;
  /** For a member: the type that has it, and the two paths below that. */
  owner?: Owner;
  old: string[];
  now?: string[];
  /** The old name means something today too, so code cannot show whether it was migrated. */
  isReused: boolean;
  /** The new name is there, or there is none. */
  isReady: boolean;
}

export function resolved(
  checker: ts.TypeChecker,
  symbol: ts.Symbol | undefined,
): ts.Symbol | undefined {
  const target =
    symbol && symbol.flags & ts.SymbolFlags.Alias
      ? checker.getAliasedSymbol(symbol)
      : symbol;
  return target && !checker.isUnknownSymbol(target) ? target : undefined;
}

function valueTypeOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Type[] {
  return symbol.flags & ts.SymbolFlags.Value
    ? [checker.getTypeOfSymbol(symbol).getNonNullableType()]
    : [];
}

function typesOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Type[] {
  return [
    ...(symbol.flags & ts.SymbolFlags.Type
      ? [checker.getDeclaredTypeOfSymbol(symbol)]
      : []),
    ...valueTypeOf(checker, symbol),
  ];
}

/** Follows exports and static members, and with `intoTypes` also the members of types. */
export function symbolAt(
  checker: ts.TypeChecker,
  module: ts.Symbol,
  path: string[],
  intoTypes = false,
): ts.Symbol | undefined {
  return path.reduce<ts.Symbol | undefined>((holder, name) => {
    if (!holder) return undefined;
    const exported =
      holder.flags & ts.SymbolFlags.Module
        ? checker.tryGetMemberInModuleExports(name, holder)
        : undefined;
    const types = exported
      ? []
      : (intoTypes ? typesOf : valueTypeOf)(checker, holder);
    return resolved(
      checker,
      exported ?? types.map((type) => type.getProperty(name)).find(Boolean),
    );
  }, module);
}

export function literalsOf(type: ts.Type): string[] {
  return (type.isUnion() ? type.types : [type]).flatMap((part) =>
    part.isStringLiteral() ? part.value : [],
  );
}

/** A type with members, or a union of labels. */
export class Owner {
  readonly types: ts.Type[];
  readonly keys: Set<string>;
  readonly isUnion: boolean;
  readonly #symbol: ts.Symbol;
  readonly #members: Set<ts.Node>;

  constructor(checker: ts.TypeChecker, symbol: ts.Symbol) {
    this.#symbol = symbol;
    this.types = typesOf(checker, symbol);
    const labels = this.types.flatMap(literalsOf);
    const properties =
      labels.length > 0
        ? []
        : this.types.flatMap((type) => type.getProperties());
    this.isUnion = labels.length > 0;
    this.keys = new Set([...labels, ...properties.map(({ name }) => name)]);
    this.#members = new Set(
      properties.flatMap(({ declarations = [] }) => declarations),
    );
  }

  /** Mapped types and spreads keep the declarations of what they are made from. */
  has(member: ts.Symbol | undefined): boolean {
    return (
      member?.declarations?.some((node) => this.#members.has(node)) ?? false
    );
  }

  /** Whether the type is this one, or is made from what this one declares itself. */
  isBehind(type: ts.Type): boolean {
    const isOwn = (node: ts.Node): boolean =>
      this.#symbol.declarations?.some((own) =>
        ts.findAncestor(node, (above) => above === own),
      ) ?? false;
    return (
      this.types.includes(type) ||
      type.getSymbol() === this.#symbol ||
      type
        .getProperties()
        .some((member) => this.has(member) && member.declarations?.some(isOwn))
    );
  }
}

export function targetsOf(
  checker: ts.TypeChecker,
  operations: Operation[],
  moduleOf: (name: string) => ts.Symbol | undefined,
): Target[] {
  const owners = new Map<ts.Symbol, Owner>();
  const keyOf = ({ module, reach }: Operation, path: string[] = []): string =>
    JSON.stringify([module, reach, path]);
  const [sources, ends] = [new Map<string, number>(), new Set<string>()];
  for (const operation of operations.filter(isRename)) {
    const key = keyOf(operation, operation.from);
    sources.set(key, (sources.get(key) ?? 0) + 1);
    ends.add(keyOf(operation, operation.to));
  }

  return operations.flatMap((operation): Target[] => {
    const { from, to, reach, rule } = operation;
    const moduleSymbol = moduleOf(operation.module);
    if (!moduleSymbol) return [];
    const shared =
      reach === 'export'
        ? 0
        : from.findIndex(
            (name, index) =>
              index === from.length - 1 ||
              (to !== undefined &&
                (index === to.length - 1 || name !== to[index])),
          );
    // A member that has gone to another type altogether is followed as an export, if at all.
    const isAdrift = reach === 'member' && shared === 0 && from.length > 1;
    const depth = isAdrift ? from.length - 1 : shared;
    const holder =
      reach === 'member'
        ? symbolAt(checker, moduleSymbol, from.slice(0, depth), true)
        : undefined;
    const owner = holder && (owners.get(holder) ?? new Owner(checker, holder));
    if (holder && owner) owners.set(holder, owner);
    const exists = (path: string[]): boolean =>
      owner?.isUnion
        ? owner.keys.has(path.at(-1) ?? '')
        : symbolAt(checker, moduleSymbol, path, reach === 'member') !==
          undefined;
    if (isAdrift && to && symbolAt(checker, moduleSymbol, to)) return [];

    const isTaken =
      rule.kind === 'changeTypeReference'
        ? ends.has(keyOf(operation, from))
        : exists(from) || (sources.get(keyOf(operation, from)) ?? 0) > 1;
    return [
      {
        ...operation,
        moduleSymbol,
        owner,
        old: from.slice(depth),
        now: isAdrift ? undefined : to?.slice(depth),
        isReused: isRename(operation) && isTaken,
        isReady:
          (reach === 'export' || owner !== undefined) && (!to || exists(to)),
      },
    ];
  });
}
