import type { Located, Rule } from '@nx-schema/analysis';
import type { Plan } from '@nx-schema/codegen';
import type { Config } from '@nx-schema/config';
import {
  displayName,
  keyOf,
  positionAt,
  startOf,
  type Model,
} from '@nx-schema/model';
import { SqlChecker } from '@nx-schema/providers';
import { createSqlPlan } from '@nx-schema/sqlgen';
import { scannedCode } from './scanned-code';

export const USAGE_RULES: Rule[] = [
  {
    code: 'unknown-table',
    severity: 'error',
    reason: 'The query names a table that the schema does not have.',
    fix: 'Correct the query.',
  },
  {
    code: 'unknown-column',
    severity: 'error',
    reason: 'The query names a column that its table does not have.',
    fix: 'Correct the query.',
  },
  {
    code: 'repository-bypassed',
    severity: 'warning',
    reason:
      'Raw SQL is not checked by the compiler, and skips soft delete, audit columns and tokens.',
    fix: 'Use the repository, or put "// schema-ignore repository-bypassed" before the query.',
  },
];

const SUPPRESSION = /\bschema-ignore(-file)?\b((?:[ ,]+[a-z]+-[a-z]+\b)*)/g;

/** @param plan Absent where the database has no repositories. */
export async function findUsages(
  model: Model,
  config: Config,
  plan: Plan | undefined,
): Promise<Located[]> {
  const files = scannedCode(config);
  if (files.length === 0) return [];
  const { sqlTextsIn } = await import('@nx-schema/migrate');
  const checker = new SqlChecker(
    model,
    createSqlPlan(model, config.generation).stages.views.objects,
  );
  const repositories = new Map(
    plan?.schemas.flatMap(({ namespace, entities }) =>
      entities.map(
        ({ source, accessor }) =>
          [
            keyOf(source),
            [namespace?.accessor, accessor].filter(Boolean).join('.'),
          ] as const,
      ),
    ),
  );

  return files.flatMap(([file, marked]) => {
    const code = marked.replace(/^\uFEFF/, '');
    const at = (offset: number): ReturnType<typeof positionAt> =>
      positionAt(startOf(file), code, offset);
    const suppressions = [...code.matchAll(SUPPRESSION)].map(
      ({ 1: isWhole, 2: codes = '', index }) => ({
        isWhole,
        codes,
        line: at(index).line,
      }),
    );
    const lines = code.split('\n');
    return sqlTextsIn(file, code).flatMap(({ start, statementStart, text }) =>
      checker
        .check(text)
        .flatMap(({ code: name, offset, object, message }): Located[] => {
          const rule = USAGE_RULES.find((one) => one.code === name) as Rule;
          const severity =
            config.generation.usages.rules[name] ?? rule.severity;
          const position = at(start + offset);
          const covered = [
            position.line,
            at(start).line,
            at(statementStart).line,
          ];
          const isSuppressed = suppressions.some(({ isWhole, codes, line }) => {
            const standsAlone = /^\s*(\/[/*]|--)/.test(lines[line - 1] ?? '');
            return (
              (isWhole ?? covered.includes(line + Number(standsAlone))) &&
              (!codes || codes.includes(name))
            );
          });
          const accessor = repositories.get(keyOf(object));
          if (
            severity === 'off' ||
            isSuppressed ||
            (name === 'repository-bypassed' && !accessor)
          )
            return [];
          return [
            {
              code: name,
              severity,
              kind: 'table',
              schema: object.schema,
              name: object.name,
              part: `${file} ${message}`,
              message:
                message ||
                `This is raw SQL on ${displayName(object)}, which has repositories.${accessor ?? ''}.`,
              fix: rule.fix,
              position,
            },
          ];
        }),
    );
  });
}
