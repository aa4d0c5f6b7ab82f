import type { Layer, MigrationRule } from '@nx-schema/config';
import type { SchemaPlan } from '../plan/plan';

/** What each layer of a database is imported as. A layer that the workspace lacks gets no rules. */
export type Modules = Partial<Record<Layer, string>>;

export type Owner = [layer: Layer, typeName: string];

type Bare<Rule> = Rule extends unknown
  ? Omit<Rule, 'id' | 'confidence'>
  : never;

export interface Draft {
  rule: Bare<MigrationRule>;
  subjects: string[];
  state: unknown;
  isProbe?: boolean;
}

export function pathIn({ namespace }: SchemaPlan, name: string): string {
  return namespace ? `${namespace.name}.${name}` : name;
}

/** Gathers rules. Each method adds one only where the old and the new differ. */
export class RuleList {
  readonly drafts: Draft[];
  readonly #modules: Modules;
  readonly #origin: Omit<Draft, 'rule'>;

  constructor(
    modules: Modules,
    drafts: Draft[] = [],
    origin: Omit<Draft, 'rule'> = { subjects: [], state: undefined },
  ) {
    this.drafts = drafts;
    this.#modules = modules;
    this.#origin = origin;
  }

  /** The same list, for rules that follow from these subjects while they were in this state. */
  about(subjects: string[], state: unknown, isProbe?: boolean): RuleList {
    return new RuleList(this.#modules, this.drafts, {
      subjects,
      state,
      isProbe,
    });
  }

  exported(layer: Layer, old: string, now: string | undefined): void {
    const module = this.#modules[layer];
    if (module && old !== now)
      this.#add(
        now === undefined
          ? { kind: 'removeType', module, typeName: old }
          : { kind: 'renameType', module, oldName: old, newName: now },
      );
  }

  member(owners: Owner[], old: string, now: string | undefined): void {
    if (old !== now)
      this.on(
        owners,
        now === undefined
          ? { kind: 'removeMember', memberName: old }
          : { kind: 'renameMember', oldMemberName: old, newMemberName: now },
      );
  }

  /** A member of `Repositories` or of `ApiClient`, each time with its schema's group if it has one. */
  accessor(
    layer: Layer,
    root: string,
    old: (string | undefined)[],
    now: (string | undefined)[] | undefined,
  ): void {
    const ownerOf = ([group]: (string | undefined)[]): string =>
      group ? `${root}.${group}` : root;
    const [module, memberName = ''] = [this.#modules[layer], old[1]];
    if (!now || old[0] === now[0])
      this.member([[layer, ownerOf(old)]], memberName, now?.[1]);
    else if (module)
      this.#add({
        kind: 'moveMember',
        module,
        oldTypeName: ownerOf(old),
        newTypeName: ownerOf(now),
        memberName,
        newMemberName: now[1] === memberName ? undefined : now[1],
      });
  }

  /** One rule for a member that several types share. */
  on(
    owners: Owner[],
    rule: Pick<MigrationRule, 'kind' | 'note'> & Record<string, unknown>,
  ): void {
    const [first, ...others] = owners.flatMap(([layer, typeName]) => {
      const module = this.#modules[layer];
      return module ? { module, typeName } : [];
    });
    const { kind, ...rest } = rule;
    if (first)
      this.#add({
        kind,
        ...first,
        ...rest,
        alsoOn: others.length > 0 ? others : undefined,
      } as Draft['rule']);
  }

  #add(rule: Draft['rule']): void {
    this.drafts.push({ rule, ...this.#origin });
  }
}
