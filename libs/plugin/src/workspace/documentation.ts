import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { summariesOf, type GeneratedFile } from '@nx-schema/codegen';
import type { Config } from '@nx-schema/config';
import { createManual, renderMarkdown, renderSite } from '@nx-schema/docs';
import type { Model } from '@nx-schema/model';
import { createSqlPlan } from '@nx-schema/sqlgen';
import { findingsOf } from './findings';
import { renderingOf } from './render-stack';

export async function documentationOf(
  model: Model,
  config: Config,
): Promise<{ markdown: string; site: GeneratedFile[] }> {
  const { generation, database = basename(config.projectRoot) } = config;
  const manual = createManual(model, generation, {
    title: database,
    findings: (await findingsOf(model, config)).findings,
    code: summariesOf((await renderingOf(model, config)).plan),
    generated: createSqlPlan(model, generation).stages.triggers.objects.flatMap(
      (object) =>
        'subject' in object ? { ...object, table: object.subject.table } : [],
    ),
  });
  return {
    markdown: renderMarkdown(manual),
    site: generation.documentation.includeSite
      ? renderSite(manual, searchLibrary())
      : [],
  };
}

/** With its licence, as the site is a copy of it. */
function searchLibrary(): string {
  const root = join(dirname(require.resolve('minisearch')), '../..');
  const read = (file: string): string => readFileSync(join(root, file), 'utf8');
  return `/* MiniSearch\n${read('LICENSE.txt')}*/\n${read('dist/umd/index.js').replace(/^\/\/# sourceMappingURL.*/m, '')}`;
}
