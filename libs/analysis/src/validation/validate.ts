import {
  matchesOverride,
  type Generation,
  type Severity,
} from '@nx-schema/config';
import {
  CODES,
  compareText,
  displayName,
  fail,
  mapWithProgress,
  messageOf,
  type Model,
  type QualifiedName,
  type Table,
  type View,
} from '@nx-schema/model';
import { contextOf } from './context';
import type { Finding, Problem, Rule, RuleContext } from './rule';
import { RULES } from './rules/index';

export interface ValidateOptions {
  teamRules?: Rule[];
  generatedViews?: QualifiedName[];
}

export function validate(
  model: Model,
  generation: Generation,
  { teamRules = [], generatedViews = [] }: ValidateOptions = {},
): Finding[] {
  const rules = [...RULES, ...teamRules];
  refuseUnknownCodes(rules, generation);
  const context = contextOf(model, generation, generatedViews);
  const settings = new Map(
    [...model.tables, ...model.views].map((object) => [
      object,
      settingsOf(object, generation),
    ]),
  );

  const findings = mapWithProgress('Checking rules', rules, (rule) => {
    const isAdopted = rule.isAdopted?.(context) ?? true;
    return problemsOf(rule, context).flatMap(
      ({ object, message, part }): Finding[] => {
        const own = settings.get(object) ?? generation.validation;
        const isOn = (rule.switch && own[rule.switch]) ?? isAdopted;
        const chosen: Severity =
          own.rules[rule.code] ?? (isOn ? rule.severity : 'off');
        if (
          chosen === 'off' ||
          object.suppress?.some((code) => code === rule.code || code === 'all')
        )
          return [];
        const { schema, name } = object;
        const severity =
          chosen === 'warning' && own.treatWarningsAsErrors ? 'error' : chosen;
        return [
          {
            code: rule.code,
            severity,
            kind: 'materialized' in object ? 'view' : 'table',
            schema,
            name,
            part,
            message: `${displayName(object)} ${message}`,
            fix: rule.fix,
          },
        ];
      },
    );
  });
  return findings
    .flat()
    .sort(
      (a, b) => compareText(a.schema, b.schema) || compareText(a.name, b.name),
    );
}

/** What stays the same for a finding while its lines and its words change. */
export function identityOf({
  code,
  schema,
  name,
  part,
}: Pick<Finding, 'code' | 'schema' | 'name' | 'part'>): string {
  return JSON.stringify([code, schema, name, part ?? '']);
}

function settingsOf(
  object: Table | View,
  { validation, overrides }: Generation,
): Generation['validation'] {
  return Object.entries(overrides)
    .filter(([key]) => matchesOverride(key, object))
    .reduce(
      (below, [, override]) => ({
        ...below,
        ...override.validation,
        rules: { ...below.rules, ...override.validation?.rules },
      }),
      validation,
    );
}

function problemsOf(
  rule: Rule,
  context: RuleContext,
): (Problem & { object: Table | View })[] {
  try {
    return [
      ...context.tables.flatMap((object) =>
        (rule.table?.(object, context) ?? []).map((problem) => ({
          ...problem,
          object,
        })),
      ),
      ...context.model.views.flatMap((object) =>
        (rule.view?.(object, context) ?? []).map((problem) => ({
          ...problem,
          object,
        })),
      ),
      ...(rule.schema?.(context) ?? []),
    ];
  } catch (thrown) {
    if (RULES.includes(rule)) throw thrown;
    return fail(
      CODES.rulesInvalid,
      `The rule ${rule.code} failed: ${messageOf(thrown)}`,
    );
  }
}

/** A misspelt code would leave a rule as it was. */
function refuseUnknownCodes(
  rules: Rule[],
  { validation, overrides }: Generation,
): void {
  const codes = rules.map(({ code }) => code);
  const repeated = codes.find((code, index) => codes.indexOf(code) < index);
  if (repeated)
    fail(
      CODES.rulesInvalid,
      `Two rules have the code ${repeated}. Give yours another.`,
    );
  const named = [
    validation,
    ...Object.values(overrides).map((override) => override.validation),
  ].flatMap((own) => Object.keys(own?.rules ?? {}));
  const unknown = named.find((code) => !codes.includes(code));
  if (unknown !== undefined)
    fail(
      CODES.configInvalid,
      `There is no rule ${JSON.stringify(unknown)}. Correct it under "validation.rules"; docs/rules.md lists them.`,
    );
}
