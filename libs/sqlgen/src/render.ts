import { STAGES, type Stage } from '@nx-schema/config';
import {
  fingerprint,
  GENERATED_NOTE,
  groupBy,
  mapWithProgress,
  type ProviderName,
} from '@nx-schema/model';
import { Clauses } from './clauses';
import type { Definition, Dialect } from './dialect';
import { DIALECTS } from './dialects';
import { commas, print, where } from './lines';
import type { SqlObject, SqlPlan } from './plan/plan';

const HEADER = `-- ${GENERATED_NOTE} Edits are lost when it runs again.\n`;
const TAKING_OVER =
  '-- To make it yours, move it to your own SQL, without its description.\n';

/** Leaves room for a hash within 255 bytes. */
const MAX_FILE_NAME = 200;

export function generatesSql(provider: ProviderName): boolean {
  return provider in DIALECTS;
}

/** One file for each object. Those outside the default schema have a folder. */
export function renderStage(
  stage: Stage,
  plan: SqlPlan,
): { path: string; content: string }[] {
  const dialect = DIALECTS[plan.provider];
  if (!dialect) return [];
  const { objects } = plan.stages[stage];
  const pathOf = ({ schema, name }: SqlObject): string =>
    (schema === plan.defaultSchema ? [name] : [schema, name])
      .map(fileNameOf)
      .join('/');
  // Some file systems take no note of case.
  const rivals = groupBy(objects, (object) => pathOf(object).toLowerCase());
  return mapWithProgress(`Rendering ${stage}`, objects, (object) => {
    const path = pathOf(object);
    const suffix =
      rivals.get(path.toLowerCase())?.length === 1
        ? ''
        : `_${fingerprint([object.schema, object.name]).slice(0, 8)}`;
    const definition = define(object, dialect);
    return {
      path: `${path}${suffix}.sql`,
      content:
        HEADER +
        TAKING_OVER +
        dialect.file(
          definition.statements(descriptionOf(object, definition), false),
        ),
    };
  });
}

/** All the objects in order, as a script that can be applied any number of times. */
export function renderDeployScript(plan: SqlPlan): string | undefined {
  const dialect = DIALECTS[plan.provider];
  if (!dialect) return undefined;
  const parts = STAGES.flatMap((stage) => plan.stages[stage].objects).map(
    (object) => {
      const definition = define(object, dialect);
      const description = descriptionOf(object, definition);
      return {
        schema: object.schema,
        name: object.name,
        description,
        statements: definition.statements(description, true),
      };
    },
  );
  return (
    HEADER +
    dialect.deploy(
      plan.schemas,
      parts,
      parts.flatMap(({ statements }) => statements),
    )
  );
}

/** By it an import knows the object as ours, and a deploy knows whether it can replace it. */
function descriptionOf(
  { schema, name }: SqlObject,
  { signature }: Definition,
): string {
  return `${GENERATED_NOTE} (${fingerprint([schema, name, signature]).slice(0, 12)})`;
}

function define(object: SqlObject, dialect: Dialect): Definition {
  if (object.kind === 'purge') return dialect.purge(object);
  if (object.kind === 'crud') return dialect.crud(object);
  if (object.kind !== 'view') return dialect.trigger(object);
  const sql = new Clauses(dialect.words);
  const { subject, rows } = object;
  // A graph table's own columns cannot be selected by name.
  const columns = subject.table.columns.filter(
    ({ maintained }) => maintained !== 'graph',
  );
  const query = print([
    'SELECT',
    commas(columns.map((column) => sql.of('t', column))),
    `FROM ${sql.name(subject.table)} t`,
    ...where([sql[rows](subject, 't')]),
  ]);
  return dialect.view(
    object,
    query,
    JSON.stringify(
      columns.map(({ name, type, collation }) => [name, type, collation]),
    ),
  );
}

function fileNameOf(name: string): string {
  const safe = name
    .replace(/[^\p{L}\p{N}_-]/gu, '_')
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, '$1_');
  const letters = Array.from(safe);
  while (Buffer.byteLength(letters.join('')) > MAX_FILE_NAME) letters.pop();
  return letters.join('');
}
