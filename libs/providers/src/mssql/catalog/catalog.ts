import { displayName, type Position, type Schema } from '@nx-schema/model';
import type { Name } from '../syntax/cursor';
import type {
  Definition,
  TableDefinition,
  ViewDefinition,
} from './definitions';

type Owner = TableDefinition | ViewDefinition;

/** Why a statement cannot be carried out. A guard such as IF makes the first two harmless. */
export class Refusal extends Error {
  readonly reason: 'missing' | 'exists' | 'invalid';
  /** Where the object that exists was defined. */
  readonly rival: Position | undefined;

  constructor(reason: Refusal['reason'], message: string, rival?: Position) {
    super(message);
    this.reason = reason;
    this.rival = rival;
  }
}

export function sameName(a: string | undefined, b: string): boolean {
  return (
    a === b || (a?.length === b.length && a.toLowerCase() === b.toLowerCase())
  );
}

export function named<Item extends { name?: string }>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  return items.find((item) => sameName(item.name, name));
}

export function isType({ kind }: Definition): boolean {
  return kind === 'alias' || kind === 'table type';
}

/** One database's objects. Names match without regard to case, and keep their first spelling. */
export class Catalog {
  /** In a package, what looks like a variable is part of the name. */
  namesAreFinal = false;
  readonly defaultSchema: string;
  readonly schemas = new Map<string, Schema>();
  /** The databases that queries may name, in lower case. This one is among them after USE. */
  readonly databases = new Map<string, Catalog>();
  /** By the schema and the name in lower case. */
  readonly triggerPositions = new Map<string, Position>();
  readonly #definitions = new Map<string, Definition>();
  /** Whatever has ever held a constraint or a trigger of each name, but for those changed since. */
  readonly #owners = new Map<string, Set<Owner>>();
  readonly #unindexed = new Set<Owner>();

  constructor(defaultSchema: string) {
    this.defaultSchema = defaultSchema;
    this.schema('dbo');
  }

  get definitions(): Definition[] {
    return [...this.#definitions.values()];
  }

  get tables(): TableDefinition[] {
    return this.definitions.filter(
      (definition): definition is TableDefinition =>
        definition.kind === 'table',
    );
  }

  /** Scripts often leave schemas to someone else, so naming one creates it. */
  schema(name: string): Schema {
    const schema = this.schemas.get(name.toLowerCase()) ?? { name };
    this.schemas.set(name.toLowerCase(), schema);
    return schema;
  }

  /**
   * Types have names of their own, apart from other objects.
   *
   * @param home The schema of the view or routine that uses the name.
   */
  find(
    { schema, name }: Name,
    space: 'object' | 'type' = 'object',
    home?: string,
  ): Definition | undefined {
    for (const candidate of schema
      ? [schema]
      : [home ?? this.defaultSchema, this.defaultSchema, 'dbo']) {
      const found = this.#definitions.get(keyFor(space, candidate, name));
      if (found) return found;
    }
    return undefined;
  }

  get(name: Name, space: 'object' | 'type' = 'object'): Definition {
    const found = this.find(name, space);
    if (found) return found;
    throw new Refusal('missing', `${this.show(name)} does not exist`);
  }

  /** A table or a view that is about to be changed. */
  relation(name: Name): Owner {
    const found = this.get(name);
    if (found.kind === 'table' || found.kind === 'view') {
      this.#unindexed.add(found);
      return found;
    }
    throw new Refusal(
      'invalid',
      `${displayName(found)} is a ${found.kind}, not a table`,
    );
  }

  /** The table or view that holds a constraint or a trigger. */
  ownerOf({ schema, name }: Name): Owner | undefined {
    for (const owner of this.#unindexed) {
      for (const member of membersOf(owner)) {
        const key = member.name?.toLowerCase() ?? '';
        this.#owners.set(
          key,
          (this.#owners.get(key) ?? new Set<Owner>()).add(owner),
        );
      }
    }
    this.#unindexed.clear();
    return [...(this.#owners.get(name.toLowerCase()) ?? [])].find(
      (owner) =>
        this.find(owner) === owner &&
        (!schema || sameName(owner.schema, schema)) &&
        named(membersOf(owner), name),
    );
  }

  add(definition: Definition): void {
    definition.schema = this.schema(
      definition.schema || this.defaultSchema,
    ).name;
    const rival = this.#definitions.get(keyOf(definition));
    if (rival) {
      const { file, line } = rival.position;
      throw new Refusal(
        'exists',
        `${displayName(rival)} is already defined at ${file}:${line}`,
        rival.position,
      );
    }
    this.#definitions.set(keyOf(definition), definition);
    if (definition.kind === 'table' || definition.kind === 'view')
      this.#unindexed.add(definition);
  }

  remove(definition: Definition): void {
    this.#definitions.delete(keyOf(definition));
  }

  /** Renames or moves an object. Keys and history follow it; the text of views does not. */
  move(definition: Definition, to: { schema: string; name: string }): void {
    const rival = this.find(to, isType(definition) ? 'type' : 'object');
    if (rival && rival !== definition)
      throw new Refusal('exists', `${displayName(rival)} exists already`);
    const references = this.tables
      .flatMap(({ constraints, versioning, columns }): (Name | undefined)[] =>
        isType(definition)
          ? columns.map(({ type }) => type)
          : [
              versioning?.history,
              ...constraints.map((constraint) =>
                constraint.kind === 'foreign key'
                  ? constraint.target
                  : undefined,
              ),
            ],
      )
      .filter(
        (name) =>
          name &&
          this.find(name, isType(definition) ? 'type' : 'object') ===
            definition,
      );
    this.remove(definition);
    this.add(Object.assign(definition, to));
    for (const name of references) Object.assign(name ?? {}, to);
  }

  show({ schema = this.defaultSchema, name }: Name): string {
    return displayName({ schema, name });
  }
}

function keyOf(definition: Definition): string {
  return keyFor(
    isType(definition) ? 'type' : 'object',
    definition.schema,
    definition.name,
  );
}

function keyFor(space: string, schema: string, name: string): string {
  return `${space}\0${schema}\0${name}`.toLowerCase();
}

function membersOf(owner: Owner): { name?: string }[] {
  return owner.kind === 'view'
    ? owner.triggers
    : [...owner.triggers, ...owner.constraints];
}
