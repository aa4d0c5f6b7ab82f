import type { MigrationRule, RuleSet } from '@nx-schema/config';

/** The renames that have taken the code from one base to where it is now. */
export interface Followed {
  base: string;
  rules: MigrationRule[];
}

/**
 * A branch is compared with its base again and again, and the code may have
 * followed an earlier comparison. These rules lead from there back to the base.
 */
export function undoing({ rules }: Followed): RuleSet {
  return { rules: rules.flatMap(inverseOf) };
}

export function inverseOf(rule: MigrationRule): MigrationRule[] {
  switch (rule.kind) {
    case 'renameType':
      return [{ ...rule, oldName: rule.newName, newName: rule.oldName }];
    case 'renameMember':
      return [
        {
          ...rule,
          oldMemberName: rule.newMemberName,
          newMemberName: rule.oldMemberName,
        },
      ];
    case 'moveMember':
      return [
        {
          ...rule,
          oldTypeName: rule.newTypeName,
          newTypeName: rule.oldTypeName,
          memberName: rule.newMemberName ?? rule.memberName,
          newMemberName: rule.memberName,
        },
      ];
    default:
      return [];
  }
}
