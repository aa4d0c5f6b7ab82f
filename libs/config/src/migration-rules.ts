import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CODES, fail, startOf } from '@nx-schema/model';
import { readJsonFile, withoutNulls } from './json-file';
import { relativePath } from './paths';
import { validateRules } from './validators';

export type Confidence = 'auto' | 'verified' | 'manual';

/** An export of a module, or a path into one: `Customer`, `sales.Order`, `Repositories.sales`. */
export interface TypeName {
  module?: string;
  typeName: string;
}

type OnType = TypeName & { alsoOn?: TypeName[] };
type OnMethod = OnType & { methodName: string };

/** schemas/rules.schema.json describes each. */
export type MigrationRule = {
  id: string;
  confidence: Confidence;
  note?: string;
  module?: string;
} & (
  | { kind: 'renameType'; oldName: string; newName: string }
  | { kind: 'renameNamespace'; oldNamespace: string; newNamespace: string }
  | { kind: 'changeTypeReference'; oldType: string; newType: string }
  | {
      kind: 'moveMember';
      oldTypeName: string;
      newTypeName: string;
      memberName: string;
      newMemberName?: string;
    }
  | { kind: 'removeType'; typeName: string }
  | (OnType & {
      kind: 'renameMember';
      oldMemberName: string;
      newMemberName: string;
    })
  | (OnType & {
      kind: 'removeMember' | 'changeMember' | 'addRequiredMember';
      memberName: string;
    })
  | (OnType & {
      kind: 'propertyToMethod';
      oldPropertyName: string;
      newMethodName: string;
    })
  | (OnType & {
      kind: 'splitMethod';
      oldMethodName: string;
      newMethodNames: string[];
    })
  | (OnMethod & {
      kind: 'addRequiredParameter';
      parameterName: string;
      parameterType?: string;
      position?: number;
      value?: string;
    })
  | (OnMethod & {
      kind: 'extractParameterObject';
      parameterObjectType?: string;
      extractedParameters: string[];
    })
  | (OnMethod & {
      kind: 'changeParameter';
      oldParameterName: string;
      newParameterName?: string;
      oldParameterType?: string;
      newParameterType?: string;
    })
);

/** One step from a version to the next. Its rules hold at once, so two can swap names. */
export interface RuleSet {
  formatVersion?: 1;
  /** The module of the rules that name none. */
  library?: string;
  from?: string;
  to?: string;
  /** From `diff`: the database, `@`, and a hash of the schema that the rules start from. */
  base?: string;
  rules: MigrationRule[];
}

/** A file of rules, or a folder of them, the oldest first. */
export function readRuleSets(path: string, workspaceRoot: string): RuleSet[] {
  const place = startOf(relativePath(workspaceRoot, path));
  if (!existsSync(path))
    fail(
      CODES.migrationInvalid,
      'There is no such file or folder of rules. Run the diff target, or correct --rules.',
      place,
    );
  if (!statSync(path).isDirectory()) return [readRuleSet(path, workspaceRoot)];
  const files = readdirSync(path)
    .filter((file) => /\.jsonc?$/i.test(file))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  if (files.length === 0)
    fail(
      CODES.migrationInvalid,
      'This folder holds no .json file of rules.',
      place,
    );
  return chained(
    files.map((file) => readRuleSet(join(path, file), workspaceRoot)),
  );
}

function readRuleSet(path: string, workspaceRoot: string): RuleSet {
  const file = readJsonFile<RuleSet>(
    path,
    workspaceRoot,
    validateRules,
    withoutNulls,
  );
  const { library, rules } = file.value;
  const ids = new Set<string>();
  // A file of WrapGod's has the library's name before each of its own.
  const prefix = 'schema' in file.value ? `${library ?? ''}.` : undefined;
  return {
    ...file.value,
    rules: rules.map((rule, index) => {
      const refuse = (fault: string): never =>
        fail(
          CODES.migrationInvalid,
          `The rule ${JSON.stringify(rule.id)} ${fault}`,
          file.positionOf(['rules', String(index)]),
        );
      if (ids.has(rule.id))
        refuse('has the id of an earlier one. Give it its own.');
      if (!rule.module && !library)
        refuse('names no module. Give it a "module", or the file a "library".');
      ids.add(rule.id);
      const entries = Object.entries(rule).map(
        ([key, value]: [string, unknown]) => [
          key,
          prefix &&
          typeof value === 'string' &&
          /^(old|new)(Name|Type|Namespace)$|ypeName$|ObjectType$/.test(key)
            ? withoutLibrary(value, prefix)
            : value,
        ],
      );
      return {
        confidence: 'auto',
        ...Object.fromEntries(entries),
      } as MigrationRule;
    }),
  };
}

function withoutLibrary(name: string, prefix: string): string {
  const plain = name.replace(/`\d+$/, '');
  return `${plain}.`.toLowerCase().startsWith(prefix.toLowerCase())
    ? plain.slice(prefix.length)
    : plain;
}

/** By name, except that a set follows the one whose `to` is its `from`. */
function chained(sets: RuleSet[]): RuleSet[] {
  const ordered = new Set<RuleSet>();
  const visit = (set: RuleSet, trail: RuleSet[]): void => {
    const earlier = sets.find(
      (other) =>
        set.from !== undefined &&
        other.to === set.from &&
        !ordered.has(other) &&
        !trail.includes(other),
    );
    if (earlier) visit(earlier, [...trail, earlier]);
    ordered.add(set);
  };
  for (const set of sets) if (!ordered.has(set)) visit(set, [set]);
  return [...ordered];
}
