import type { Diff, ObjectPair } from '@nx-schema/analysis';
import type { MigrationRule } from '@nx-schema/config';
import { displayName, fingerprint, keyOf } from '@nx-schema/model';
import type { Plan } from '../plan/plan';
import { entityRules } from './entity-rules';
import { routineRules } from './routine-rules';
import { pathIn, RuleList, type Draft, type Modules } from './rule-list';

export interface DerivedRule {
  rule: MigrationRule;
  /** What it follows from, as it was called before: `schema.object`, or that and `.part`. */
  subjects: string[];
  /** It only finds the uses that a change touches, and is not written down. */
  isProbe?: boolean;
}

/** What a change of schema means for the generated names. A rule that rests on a guess is manual. */
export function deriveRules(
  before: Plan,
  after: Plan,
  { pairs, surePairs, changes }: Diff,
  modules: Modules,
): DerivedRule[] {
  const draftsFor = (chosen: ObjectPair[]): Draft[] => {
    const list = new RuleList(modules);
    entityRules(before, after, chosen, changes, list);
    routineRules(before, after, chosen, list);
    enumRules(before, after, chosen, list);
    return list.drafts;
  };
  const drafts = draftsFor(pairs);
  const hasGuesses = changes.some(({ rename }) => rename?.isGuess);
  const sure = new Set(
    (hasGuesses ? draftsFor(surePairs) : drafts).map(({ rule }) =>
      JSON.stringify(rule),
    ),
  );
  return drafts.map(({ rule, subjects, isProbe, state }): DerivedRule => {
    const isRewrite = /^(rename|move)/.test(rule.kind);
    const isGuess = isRewrite && !sure.has(JSON.stringify(rule));
    return {
      subjects,
      isProbe,
      rule: {
        // With what it starts from, so that the same rename of a later version is another rule.
        id: `${subjects[0] ?? ''}:${fingerprint([JSON.stringify([rule, state])]).slice(0, 8)}`,
        ...rule,
        confidence: isRewrite && !isGuess ? 'auto' : 'manual',
        ...(isGuess && {
          note: 'This rename is a guess. To confirm it, give diff --rename-map or --accept-guesses.',
        }),
      },
    };
  });
}

function enumRules(
  before: Plan,
  after: Plan,
  pairs: ObjectPair[],
  list: RuleList,
): void {
  for (const pair of pairs) {
    const old =
      pair.family === 'enum' &&
      pair.before &&
      before.enums.get(keyOf(pair.before));
    if (!old) continue;
    const now = pair.after && after.enums.get(keyOf(pair.after));
    const subject = displayName(old.source);
    const rules = list.about([subject], old.source.values);
    rules.exported(
      'entities',
      pathIn(old.schema, old.name),
      now && pathIn(now.schema, now.name),
    );
    if (!now) continue;
    for (const part of pair.parts)
      if (part.before)
        list
          .about([`${subject}.${part.before.name}`], old.source.values)
          .member(
            [['entities', pathIn(now.schema, now.name)]],
            part.before.name,
            part.after?.name,
          );
  }
}
