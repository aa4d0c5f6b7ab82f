import { resolve } from 'node:path';
import { validate, type Finding, type Rule } from '@nx-schema/analysis';
import { loadUserModule, relativePath, type Config } from '@nx-schema/config';
import { CODES, fail, startOf, type Model } from '@nx-schema/model';
import { createSqlPlan } from '@nx-schema/sqlgen';

export async function findingsOf(
  model: Model,
  config: Config,
): Promise<{ findings: Finding[]; teamRules: Rule[] }> {
  const { generation } = config;
  if (!generation.validation.enabled) return { findings: [], teamRules: [] };
  const teamRules = await loadTeamRules(config);
  const generatedViews = createSqlPlan(model, generation).stages.views.objects;
  return {
    findings: validate(model, generation, { teamRules, generatedViews }),
    teamRules,
  };
}

async function loadTeamRules({
  generation,
  projectRoot,
  workspaceRoot,
}: Config): Promise<Rule[]> {
  if (!generation.validation.module) return [];
  const path = resolve(projectRoot, generation.validation.module);
  const { default: rules } = await loadUserModule(
    path,
    workspaceRoot,
    CODES.rulesInvalid,
    'validation.module',
  );
  return Array.isArray(rules) && rules.every(isRule)
    ? rules
    : fail(
        CODES.rulesInvalid,
        'The module has to export a list by default. Each rule needs a code, a severity, a reason, a fix, and a function table, view or schema.',
        startOf(relativePath(workspaceRoot, path)),
      );
}

function isRule(value: unknown): value is Rule {
  const {
    code,
    severity = '',
    reason,
    fix,
    table,
    view,
    schema,
  } = Object(value) as Partial<Rule>;
  return (
    [code, reason, fix].every((text) => typeof text === 'string') &&
    ['error', 'warning', 'note', 'off'].includes(severity) &&
    [table, view, schema].some((check) => typeof check === 'function')
  );
}
