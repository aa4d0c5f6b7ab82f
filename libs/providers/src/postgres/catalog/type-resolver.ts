import {
  displayName,
  keyOf,
  type DataType,
  type QualifiedName,
  type Typed,
} from '@nx-schema/model';
import { BUILT_IN_TYPES } from './built-in-types';
import { flag } from '../../flag';
import type { ConstraintRow, TypeRow } from './rows';

/** A type, with what its chain of domains demands of a value. */
export interface ResolvedType {
  typed: Typed;
  notNull: boolean;
  default?: string;
  /** Validated CHECK expressions over `VALUE`. */
  checks: string[];
}

const MODIFIERS = /\((\d+)(?:,(-?\d+))?\)/;

export class TypeResolver {
  readonly checksOf: (domainId: number) => ConstraintRow[];
  readonly #types: Map<number, TypeRow>;
  readonly #unknown: Set<string>;
  /** By spelling, which stands for one type, as the search path is empty. */
  readonly #resolved = new Map<string, ResolvedType>();

  constructor(
    types: TypeRow[],
    checksOf: (domainId: number) => ConstraintRow[],
    unknownTypes: QualifiedName[],
  ) {
    this.#types = new Map(types.map((type) => [type.id, type]));
    this.checksOf = checksOf;
    this.#unknown = new Set(unknownTypes.map(keyOf));
  }

  rowOf(id: number): TypeRow {
    const type = this.#types.get(id);
    if (!type)
      throw new Error(
        `The catalog refers to type ${id}, which it does not list.`,
      );
    return type;
  }

  /** @param spelling The type with its modifiers, where the use has any. */
  resolve(
    id: number,
    spelling = this.rowOf(id).spelling,
    dimensions = 0,
  ): ResolvedType {
    const key = dimensions > 1 ? `${spelling}\0${dimensions}` : spelling;
    let resolved = this.#resolved.get(key);
    if (!resolved)
      this.#resolved.set(
        key,
        (resolved = this.#resolve(id, spelling, dimensions)),
      );
    return resolved;
  }

  #resolve(id: number, spelling: string, dimensions: number): ResolvedType {
    const type = this.rowOf(id);
    if (this.#unknown.has(keyOf(type))) {
      const name = displayName(type);
      return plain({
        type: name,
        dataType: {
          kind: 'unknown',
          name: name.replace(/\(.*/, ''),
          incomparable: true,
        },
      });
    }
    if (type.kind === 'd') return this.#resolveDomain(type);
    if (type.elementId === null)
      return plain({ type: spelling, dataType: dataTypeOf(type, spelling) });

    const element = this.resolve(
      type.elementId,
      spelling.replace(/\[\]$/, ''),
    ).typed;
    const arrayDimensions =
      Math.max(dimensions, 1) + (element.dataType.arrayDimensions ?? 0);
    return plain({
      ...element,
      type: `${element.type}[]`,
      dataType: { ...element.dataType, arrayDimensions },
    });
  }

  resolveBase({ baseId, baseSpelling, dimensions }: TypeRow): ResolvedType {
    return this.resolve(baseId, baseSpelling ?? undefined, dimensions);
  }

  #resolveDomain(domain: TypeRow): ResolvedType {
    const base = this.resolveBase(domain);
    const checks = this.checksOf(domain.id).flatMap(
      ({ validated, expression }) =>
        validated && expression ? [expression] : [],
    );
    return {
      typed: {
        ...base.typed,
        domain: { schema: domain.schema, name: domain.name },
      },
      notNull: domain.notNull || base.notNull,
      default: domain.default ?? base.default,
      checks: [...checks, ...base.checks],
    };
  }
}

function plain(typed: Typed): ResolvedType {
  return { typed, notNull: false, checks: [] };
}

function dataTypeOf(type: TypeRow, spelling: string): DataType {
  const userType = { schema: type.schema, name: type.name };
  if (type.kind === 'e' && type.own)
    return { kind: 'enum', name: spelling, userType };
  if (type.kind === 'c')
    return { kind: 'composite', name: spelling, userType, incomparable: true };

  const builtIn =
    type.schema === 'pg_catalog' ? BUILT_IN_TYPES.get(type.name) : undefined;
  if (!builtIn) {
    const sortable = type.sortable || ['e', 'r', 'm'].includes(type.kind);
    return {
      kind: 'other',
      name: type.spelling,
      incomparable: flag(!sortable),
    };
  }
  const { modifiers = [], ...traits } = builtIn;
  const dataType: DataType = {
    ...traits,
    name: spelling.replace(MODIFIERS, ''),
  };
  const numbers = MODIFIERS.exec(spelling);
  modifiers.forEach((modifier, index) => {
    const number = numbers?.[index + 1];
    if (number !== undefined) dataType[modifier] = Number(number);
  });
  return dataType;
}
