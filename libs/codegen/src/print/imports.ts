import { compareText } from '@nx-schema/model';
import { list } from './layout';
import { literal } from './text';

interface Binding {
  name: string;
  local: string;
  isType: boolean;
}

/** One module's imports. It gives each the name to use, renaming where two clash. */
export class Imports {
  readonly #file: string;
  readonly #taken: Set<string>;
  readonly #modules = new Map<string, Map<string, Binding>>();

  /** @param declared What the module declares itself. */
  constructor(file: string, declared: string[] = []) {
    this.#file = file;
    this.#taken = new Set(declared);
  }

  /** The specifier of another generated file. No file is more than one folder deep. */
  pathTo(file: string): string {
    const folder = this.#file.slice(0, this.#file.lastIndexOf('/') + 1);
    const path = file.startsWith(folder)
      ? file.slice(folder.length)
      : `../${file}`;
    return `${path.startsWith('../') ? '' : './'}${path}.js`;
  }

  /** @param qualifier Goes before the name if that is taken. */
  type(module: string, name: string, qualifier = ''): string {
    return this.#bind(module, name, qualifier, true);
  }

  value(module: string, name: string, qualifier = ''): string {
    return this.#bind(module, name, qualifier, false);
  }

  /** A type from any generated file of this layer, this one included. */
  sibling(file: string, name: string, qualifier = ''): string {
    return file === this.#file
      ? name
      : this.type(this.pathTo(file), name, qualifier);
  }

  /** A type that the module would otherwise declare itself. */
  adopt(module: string, name: string): string {
    this.#taken.delete(name);
    return this.type(module, name);
  }

  /** Drops the imports that a template has left no use for. */
  keepUsed(code: string): void {
    const words = new Set(
      code.replace(/^\s*(\/\*)?\*.*/gm, '').match(/[\p{ID_Continue}$]+/gu),
    );
    for (const [module, bindings] of this.#modules) {
      for (const [name, { local }] of bindings)
        if (!words.has(local)) bindings.delete(name);
      if (bindings.size === 0) this.#modules.delete(module);
    }
  }

  /** The whole of a module, as `import * as name`. */
  namespace(module: string, name: string, isType: boolean): string {
    return this.#bind(module, '*', name, isType);
  }

  toString(): string {
    const isLocal = (module: string): number => Number(module.startsWith('.'));
    return Array.from(this.#modules.keys())
      .sort((a, b) => isLocal(a) - isLocal(b) || compareText(a, b))
      .map((module) =>
        statementFor(
          module,
          Array.from(this.#modules.get(module)?.values() ?? []),
        ),
      )
      .join('\n');
  }

  #bind(
    module: string,
    name: string,
    qualifier: string,
    isType: boolean,
  ): string {
    let bindings = this.#modules.get(module);
    if (!bindings)
      this.#modules.set(module, (bindings = new Map<string, Binding>()));
    const known = bindings.get(name);
    if (known) {
      known.isType &&= isType;
      return known.local;
    }
    let local =
      name === '*'
        ? qualifier
        : this.#taken.has(name)
          ? qualifier + name
          : name;
    while (this.#taken.has(local)) local += '_';
    this.#taken.add(local);
    bindings.set(name, { name, local, isType });
    return local;
  }
}

function statementFor(module: string, bindings: Binding[]): string {
  const from = `from ${literal(module)};`;
  const whole = bindings.find(({ name }) => name === '*');
  if (whole)
    return `import ${whole.isType ? 'type ' : ''}* as ${whole.local} ${from}`;
  const onlyTypes = bindings.every(({ isType }) => isType);
  const items = bindings
    .sort(
      (a, b) =>
        Number(a.isType) - Number(b.isType) || compareText(a.name, b.name),
    )
    .map(
      ({ name, local, isType }) =>
        `${isType && !onlyTypes ? 'type ' : ''}${name}${local === name ? '' : ` as ${local}`}`,
    );
  const open = onlyTypes ? 'import type {' : 'import {';
  const only = items.length === 1 ? items[0] : undefined;
  return only && !only.includes(' as ')
    ? `${open} ${only} } ${from}`
    : list(open, items, `} ${from}`).join('\n');
}
